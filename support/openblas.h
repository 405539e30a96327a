/* What dgwave knows of OpenBLAS itself. The system's <cblas.h> may be that of another BLAS. */
#ifndef DGW_SUPPORT_OPENBLAS_H
#define DGW_SUPPORT_OPENBLAS_H

enum { DGW_OPENBLAS_SERIAL, DGW_OPENBLAS_PTHREAD, DGW_OPENBLAS_OPENMP };

int openblas_get_parallel(void);
void openblas_set_num_threads(int threads);
char *openblas_get_config(void);

/* Bytes of address space that it maps for a call or a thread: 128 MiB on x86-64, and a margin. */
#define DGW_OPENBLAS_BUFFER 140e6
#define DGW_OPENBLAS_NO_ROOM                                                                       \
    "OpenBLAS needs %.0f MB more of address space, and ulimit -v or -d leaves %.0f MB"

#endif
