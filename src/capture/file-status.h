/* Telling whether what was read of a file still holds. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

/* The status time moves with every write, and no program can set it back. */
static inline bool
file_is_unchanged (const struct stat *a, const struct stat *b)
{
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_size == b->st_size
         && a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}
