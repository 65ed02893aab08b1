"""What happens on each date: the published version in force, its weeks, holidays and make-up days."""
