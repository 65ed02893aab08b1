"""The parts of the method `enumeration`: placements and their conflicts, pre-allocation, and the search tree."""
