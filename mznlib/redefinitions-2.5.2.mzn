% Two-dimensional element. FlatZinc arrays lose their shape, so it is passed beside the cells.
predicate bosquet_element2d(var int: row, var int: column, array[int] of var int: cells, var int: result,
                            int: first_row, int: first_column, int: width);

function var int: bosquet_cell_number(var int: row, var int: column, set of int: rows, set of int: columns) =
  ((row - min(rows)) * card(columns) + column - min(columns) + 1) :: domain;

predicate array_var_int_element2d_nonshifted(var int: row, var int: column, array[int, int] of var int: cells,
                                           var int: result) =
  bosquet_element2d(row, column, array1d(cells), result,
                    min(index_set_1of2(cells)), min(index_set_2of2(cells)), card(index_set_2of2(cells)));

predicate array_var_bool_element2d_nonshifted(var int: row, var int: column, array[int, int] of var bool: cells,
                                            var bool: result) =
  bosquet_element2d(row, column, array1d(cells), result,
                    min(index_set_1of2(cells)), min(index_set_2of2(cells)), card(index_set_2of2(cells)));

predicate array_var_float_element2d_nonshifted(var int: row, var int: column, array[int, int] of var float: cells,
                                             var float: result) =
  column in index_set_2of2(cells)
  /\ array_var_float_element(bosquet_cell_number(row, column, index_set_1of2(cells), index_set_2of2(cells)),
                             array1d(cells), result);

predicate array_var_set_element2d_nonshifted(var int: row, var int: column, array[int, int] of var set of int: cells,
                                           var set of int: result) =
  column in index_set_2of2(cells)
  /\ array_var_set_element(bosquet_cell_number(row, column, index_set_1of2(cells), index_set_2of2(cells)),
                             array1d(cells), result);
