//! Exact numbers, affine forms, polyhedra and linear programming.
