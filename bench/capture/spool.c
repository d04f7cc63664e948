#include "bench/capture/spool.h"

#include <errno.h>
#include <unistd.h>

enum { BLOCK_CHANGES = 1 << 13, NO_FILE = -1 };

struct __attribute__((packed)) stored {
    picos time;
    lines levels, unknown;
};

struct spool {
    struct error *error;
    int file;
    size_t count;
    GArray *block_starts; /* picos */
    size_t block_index;   /* of the block in memory */
    bool block_saved;
    struct stored block[BLOCK_CHANGES];
};

struct spool *spool_new(struct error *error)
{
    struct spool *spool = g_new0(struct spool, 1);

    spool->error = error;
    spool->file = NO_FILE;
    spool->block_starts = g_array_new(FALSE, FALSE, sizeof(picos));
    return spool;
}

void spool_free(struct spool *spool)
{
    if (spool == NULL)
        return;
    if (spool->file != NO_FILE)
        close(spool->file);
    g_array_unref(spool->block_starts);
    g_free(spool);
}

static void fail(const struct spool *spool, ssize_t result)
{
    error_set(spool->error, ERROR_RIG,
              "a working file in %s failed: %s; make room there, or set TMPDIR", g_get_tmp_dir(),
              g_strerror(result < 0 ? errno : ENOSPC));
}

static int open_nameless_file(void)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "lcdbench-XXXXXX", NULL);
    int file = g_mkstemp(path);

    if (file != NO_FILE)
        unlink(path);
    return file;
}

static void save_block(struct spool *spool)
{
    if (spool->file == NO_FILE)
        spool->file = open_nameless_file();

    off_t offset = (off_t)(spool->block_index * sizeof spool->block);
    ssize_t written = spool->file == NO_FILE
                          ? -1
                          : pwrite(spool->file, spool->block, sizeof spool->block, offset);
    if (written != sizeof spool->block)
        fail(spool, written);
}

static void load_block(struct spool *spool, size_t block_index)
{
    if (!spool->block_saved)
        save_block(spool);
    spool->block_saved = true;
    spool->block_index = block_index;

    ssize_t got = pread(spool->file, spool->block, sizeof spool->block,
                        (off_t)(block_index * sizeof spool->block));
    if (got != sizeof spool->block)
        fail(spool, got);
}

void spool_append(struct spool *spool, const struct change *change)
{
    size_t place = spool->count % BLOCK_CHANGES;

    if (place == 0 && spool->count > 0) {
        save_block(spool);
        spool->block_index++;
    }
    if (place == 0)
        g_array_append_val(spool->block_starts, change->time);
    spool->block[place] = (struct stored){change->time, change->levels, change->unknown};
    spool->count++;
}

size_t spool_count(const struct spool *spool)
{
    return spool->count;
}

struct change spool_get(struct spool *spool, size_t index)
{
    if (index / BLOCK_CHANGES != spool->block_index)
        load_block(spool, index / BLOCK_CHANGES);

    const struct stored *stored = &spool->block[index % BLOCK_CHANGES];
    return (struct change){stored->time, stored->levels, stored->unknown};
}

size_t spool_find(struct spool *spool, picos time)
{
    size_t block = 0;

    while (block + 1 < spool->block_starts->len &&
           g_array_index(spool->block_starts, picos, block + 1) <= time)
        block++;

    size_t low = block * BLOCK_CHANGES, high = MIN(low + BLOCK_CHANGES, spool->count);
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;

        if (spool_get(spool, middle).time <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}
