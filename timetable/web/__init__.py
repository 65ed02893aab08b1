"""What the pages of every feature share: guards, paging, pickers and the reader's language."""
