/* A method as a LaTeX array. */
#ifndef DGW_CORE_METHOD_LATEX_H
#define DGW_CORE_METHOD_LATEX_H

#include "core/methods/method.h"
#include "support/text.h"

void dgw_method_write_latex(const dgw_method *method, dgw_buffer *out);

#endif
