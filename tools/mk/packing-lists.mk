# The tests' workbooks come from two writers that share no code with the reader.

TEST_PACKAGES += python3-openpyxl python3-xlsxwriter
