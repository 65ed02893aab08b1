"""Data into and out of Quadro: spreadsheets, files of other programs, and whole documents."""
