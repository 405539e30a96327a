/* What the GNU C library has and that of macOS lacks. There, the build includes it everywhere. */
#ifndef DGW_SUPPORT_PORTABLE_H
#define DGW_SUPPORT_PORTABLE_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static inline void *dgw_reallocarray(void *block, size_t count, size_t size)
{
    return size && count > SIZE_MAX / size ? NULL : realloc(block, count * size);
}

static inline void *dgw_memrchr(const void *bytes, int wanted, size_t length)
{
    const unsigned char *start = bytes;
    while (length--) {
        if (start[length] == (unsigned char)wanted) {
            return (void *)(start + length);
        }
    }
    return NULL;
}

#define reallocarray dgw_reallocarray
#define memrchr dgw_memrchr
#define strerrordesc_np strerror

#ifdef __APPLE__
#include <xlocale.h>
extern char **environ;
#endif

#endif
