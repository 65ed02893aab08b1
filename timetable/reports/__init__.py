"""Reports. Each is built as data (`sections.Printout`) from a `schedule.Schedule`; `render` turns that into a file."""
