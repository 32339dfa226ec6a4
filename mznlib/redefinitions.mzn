% The `_imp` builtins are accepted but not declared. Given them, MiniZinc 2.6 to 2.10 half-reifies
% inside total functions such as `~=` even in a mixed context, which admits wrong solutions.
% Presolve half-reifies instead.
