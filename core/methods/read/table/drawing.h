/* Tableaux drawn with blanks and a vertical bar. */
#ifndef DGW_CORE_READ_DRAWING_H
#define DGW_CORE_READ_DRAWING_H

#include "core/methods/read/table/layout.h"

/* Where the cells of a row are printed: the columns from `left` up to `right`. */
typedef struct {
    int bar; /* the column of the vertical bar, or -1 */
    int left[DGW_MAX_CELLS_IN_ROW];
    int right[DGW_MAX_CELLS_IN_ROW];
} dgw_places;

/* What parts the cells of this line besides blanks: a comma does, unless it is a decimal one. */
const char *dgw_drawing_separators(dgw_span line);

/* With a bar, the text before it is the first cell, blank or not. */
dgw_status dgw_drawing_read_row(dgw_draft *draft, dgw_span line, dgw_row *row, dgw_places *places,
                                dgw_error *error);

/* Inserts the blank cells that the alignment with the fullest row shows. */
void dgw_drawing_align(dgw_layout *layout, const dgw_places *places);

#endif
