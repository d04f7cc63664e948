/* Writes sigrok session files. */
#ifndef LCDBENCH_TESTS_SUPPORT_SESSION_FILE_H
#define LCDBENCH_TESTS_SUPPORT_SESSION_FILE_H

#include <stddef.h>
#include <stdint.h>

/* The samples go into logic-1-1, logic-1-2... of `chunk_size` bytes each, last first. */
void session_file_write(const char *path, const char *metadata, const uint8_t *samples, size_t size,
                        size_t chunk_size);

#endif
