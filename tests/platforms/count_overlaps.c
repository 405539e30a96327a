/* Preloaded, this holds each of OpenBLAS's buffers for a moment, and counts the threads that ask
 * for one meanwhile. It shows a race that would otherwise need luck and idle cores. */
#include <dlfcn.h>
#include <stdatomic.h>
#include <unistd.h>

void *blas_memory_alloc(int position);

atomic_int overlaps;
static atomic_int inside;

void *blas_memory_alloc(int position)
{
    void *openblas = dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_NOLOAD);
    void *(*real)(int) = (void *(*)(int))dlsym(openblas, "blas_memory_alloc");
    overlaps += inside++ > 0;
    usleep(200);
    void *buffer = real(position);
    inside--;
    return buffer;
}
