"""What happens on each date: the version in force, holidays, absences, cover, swaps and the hours given."""
