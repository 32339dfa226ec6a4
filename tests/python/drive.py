"""Drives Bosquet through MiniZinc Python. The solver's folder is on MZN_SOLVER_PATH."""

from datetime import timedelta

from minizinc import Instance, MiniZincError, Model, Solver, Status


def instance(text):
    model = Model()
    model.add_string(text)
    return Instance(Solver.lookup("bosquet"), model)


def all_solutions():
    forests = instance('include "bosquet.mzn"; array[1..3] of var 1..3: succ; constraint tree(1, succ);')
    result = forests.solve(all_solutions=True)
    assert (result.status, len(result)) == (Status.ALL_SOLUTIONS, 9)


def intermediate_solutions():
    rising = instance("var 1..3: x; solve :: int_search([x], input_order, indomain_min) maximize x;")
    result = rising.solve(intermediate_solutions=True)
    assert (result.status, [solution.x for solution in result.solution]) == (Status.OPTIMAL_SOLUTION, [1, 2, 3])


def time_limit():
    # A sequence of low autocorrelation is easy to find and far too hard to prove best.
    signs = instance(
        "array[1..40] of var bool: x;"
        "solve minimize sum(k in 1..39)(abs(sum(i in 1..40 - k)(2 * (x[i] = x[i + k]) - 1)));"
    )
    assert signs.solve(timeout=timedelta(seconds=3), free_search=True).status == Status.SATISFIED


def statistics():
    statistics = instance("var 2..9: x; solve minimize x;").solve().statistics
    assert int(statistics["objectiveBound"]) == 2 and "failures" in statistics


def errors():
    try:
        instance("var set of 1..20000000: crowd;").solve()
    except MiniZincError as error:
        assert "a set variable may range over at most" in str(error), error
    else:
        raise AssertionError("a set beyond the limit was accepted")


CHECKS = [all_solutions, intermediate_solutions, time_limit, statistics, errors]
for check in CHECKS:
    check()
print(len(CHECKS), "checks passed")
