"""The largest input that Quadro accepts. Each is well above real use."""

MAX_FILE_BYTES = 32 * 1024 * 1024
MAX_UNZIPPED_BYTES = 128 * 1024 * 1024
MAX_NESTING = 32
MAX_ROWS = 50_000  # records in one table
MAX_LESSONS = 20_000
MAX_DAYS = 42
MAX_PERIODS = 60  # in a day: the kernel keeps a day in the bits of one integer
MAX_SLOTS = 1_000  # days times periods
MAX_WEEKS = 520  # in a term that has sets of weeks
MAX_WEEK_KINDS = 60  # weeks with different lessons: a set of them is kept in the bits of one integer
MAX_WEEK_SETS = 200
MAX_BELLS = 50
MAX_NAME = 200  # characters
MAX_TEXT = 10_000  # characters in a note
MAX_NUMBER = 1_000_000  # any weight, size or limit
MAX_SECONDS = 6 * 60 * 60
WEIGHT_DECIMALS = 6
