"""Programs written for the releases, and the recorder of what each release made of them.

`PYTHONPATH=CHECKOUT python -P tests/promises/programs.py COMMIT`, with CHECKOUT at that commit, wrote `COMMIT.json` and
`COMMIT.pickle`. Add a program at any time and record again, but never from a later commit. No program here lets the
library choose a window, as it does on very uneven steps and under "auto": such results may improve.
"""

import datetime
import inspect
import json
import math
import pickle
import subprocess
import sys
import tempfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np

import paperlib as pl
from paperlib import paper, report

HERE = Path(__file__).parent
RELEASES = FIRST, SECOND = "b167507", "d6221dc"

X = ["0", "1/3", "2/3", "1", "4/3", "5/3", "2"]
Y = [1, 2, 4, 8, "1/7", -3, 5]
T = [k + (k * k % 7) / 20 for k in range(40)]  # mildly uneven
FILES = {
    "plain": "t,v\n0,0\n1,1\n2,8\n3.5,42.875\n",
    "german": "# Messung 3\nZeit;Weg;Fehler\n0;1,5;0,1\n1;-999;0,1\n2;2,5;0,2\n\n3;4,25;0,1\n",
    "dated": "when,level\n2024-03-01T00:00+01:00,1\n2024-03-01T06:00+01:00,3\n2024-03-02T00:00+01:00,4\n",
    "stacked": "who t c\na 0 1\na 1 2\nb 0 3\nb 2 5\n",
    "long": "1700000000000000001,1\n1700000000000000002,4\n1700000000000000004,9\n",
}


def read(name, **options):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, name)).write_text(FILES[name])
        return pl.read_table(path, **options)


NAMES = {
    "read": read,
    "pl": pl,
    "paper": paper,
    "np": np,
    "mp": mpmath,
    "math": math,
    "datetime": datetime,
    "F": Fraction,
    "Decimal": Decimal,
    "X": X,
    "Y": Y,
    "T": T,
    "XF": [k / 4 for k in range(7)],
    "YF": [1.0, 2.5, 4.25, 3.0, 0.5, -1.0, 2.0],
    "S": np.array([1 / (1 + t * t / 200) for t in T]),
    "DAYS": np.array(["2024-01-01", "2024-01-02", "2024-01-04", "2024-01-05"], "M8[D]"),
    "ZONED": [datetime.datetime(2024, 1, 1, hour, tzinfo=datetime.UTC) for hour in (0, 1, 3)],
    "HOURS": [datetime.timedelta(hours=hours) for hours in (0, 1, 3)],
}
KINDS = "newton_forward newton_backward gauss_forward gauss_backward stirling bessel everett steffensen".split()  # noqa: SIM905
SCHEMES = ["anchored", "newton", "combined", "integer", "central"]

# What can be stored, and the use that shows it whole: `it` stands for the thing.
_RULE = "it.nodes, it.weights, it.degree, it.error_constant, it.gain, it.apply(Y[: len(it.nodes)]), repr(it)"
_CURVE = "it(['1/2', 3]), it.derivative('1/5', 2), it.integral(0, '3/2'), it.coefficients, repr(it)"
_FORMULA = f"{_CURVE}, it.terms, it.anchors, it.kind, it.origin, it.theta and it.theta(2), it._repr_latex_()"
_DIFFERENCES = "it.columns, it.labels, it.symbolic().markdown(), it._repr_markdown_(), repr(it)"
_TABLE = "it.name, it.columns, it.rows, it.dps, it.sheet.rows, it.files()[f'tables/{it.name}.csv']"
_EQUATION = (
    "it.number, it.terms, it.theta and it.theta(1), it('1.6'), it.latex(), "
    "[(part, factor, round(value, 20)) for part, factor, value in it.coefficients()]"
)
_ARITHMETICS = ["X, Y", "XF, YF", "X, Y, dps=30", "X, [1j, *YF[1:]]"]
STORED = {
    **{f"pl.derivative_rule({nodes}, 2, at='1/2')": _RULE for nodes in ("X", "XF")},
    **{f"pl.quadrature_rule({nodes})": _RULE for nodes in ("X", "XF", "X, 0, 1, dps=30", "HOURS")},
    "pl.derivative_rule(DAYS, at=DAYS[1])": "it.weights, it.apply([0, 1, 9, 16])",
    **{f"pl.Interpolant({data})": _CURVE for data in [*_ARITHMETICS, "X, Y, r=3"]},
    "pl.Interpolant(DAYS, [0, 1, 9, 16])": "it(np.datetime64('2024-01-03')), it.integral(DAYS[0], DAYS[1])",
    "pl.Interpolant(ZONED, [0, 1, 9])": "it(ZONED[1] + HOURS[1])",
    "pl.Interpolant(HOURS, [0, 1, 9])": "it(HOURS[1] * 2), it(7200)",
    "pl.Interpolant.hermite(X[:2], [Y[:2], Y[2:5]])": _CURVE,
    **{f"pl.anchored_fit({data}, anchors=[0, 3], degree=3)": _CURVE for data in _ARITHMETICS},
    **{
        f"pl.difference_formula(X, Y, kind={kind!r}, degree=2, tail={tail!r})": _FORMULA
        for kind in KINDS
        for tail in (None, "exact", "fit")
    },
    **{f"pl.difference_formula({data}, kind='bessel', degree=2, tail='fit')": _FORMULA for data in _ARITHMETICS},
    **{f"pl.difference_table(X, Y, scheme={scheme!r}, r=4)": _DIFFERENCES for scheme in SCHEMES},
    **{f"pl.difference_table({data}, r=2)": _DIFFERENCES for data in _ARITHMETICS},
    "pl.difference_formula(X, Y, kind='everett', degree=3).terms[3]": "it, it.factors, it.variable",
    "pl.difference_table(X, Y, r=2).symbolic()": "it.header, it.rows, it.markdown()",
    **{f"paper.table({number}, 20)": _TABLE for number in (1, 4, 5, 6, 7, 8)},
    **{f"paper.equation({number!r}, 20)": _EQUATION for number in ("3.21", "3.29", "3.36")},
}
# The estimates may improve, so these are compared only with what was stored.
ESTIMATES = ["pl.integrate(T, S, error=True)", "pl.differentiate(T, S, error=True)", "pl.integrate(X, Y, error=True)"]

CALLS = [
    *(
        f"pl.{call.format(table)}"
        for table in ("X, Y", "X, Y, dps=25", "T, S", "T[::-1], S", "0.5, S", "T, S + 2j * S", "range(40), S")
        for call in ("differentiate({})", "integrate({})", "cumulative_integral({})", "interpolate({}, at=['1/2', 2])")
    ),
    *(f"pl.differentiate(T, S, {order}, points={points})" for order, points in [(1, 2), (1, 3), (2, 6), (4, 9)]),
    "pl.differentiate([0, 1, 2, 10, 11, 30], [0, 1, 4, 100, 121, 900], points=3)",
    "pl.differentiate(T, S, at=[[3.5, 1], [20, 7]])",
    "pl.differentiate(T, np.stack([S, S * S], 1), axis=0)",
    "pl.differentiate(T, [list(S), list(S * S)])",
    "pl.differentiate([0, 1, 2, 2, 3, 4], [0.0, 1, 4, 10, 9, 8], breaks='repeats')",
    "pl.differentiate(DAYS, [0, 1, 9, 16], time_unit='D')",
    "pl.differentiate(10**18 + np.arange(5), 10**18 + np.arange(5) ** 2)",
    "pl.differentiate(np.float32(XF), np.float32(YF))",
    "pl.integrate(T, S, 30.5, '2.25', points=6)",
    "pl.integrate(0.1, S, 3.0, 3.1)",
    "pl.integrate(T, S, breaks=[10, 20.5])",
    "pl.integrate(T, np.ma.array(S, mask=np.arange(40) == 7), nan_policy='omit', points=4)",
    "pl.integrate(HOURS[1], [1, 2, 4], time_unit='h')",
    "pl.integrate([Decimal('0.1'), Decimal('0.2')], [1, 3])",
    "pl.integrate([0, 1, 2, 3, 4], [0, 1, 8, 27, 64], 0, mp.pi, dps=30)",
    "pl.cumulative_integral(1, [1, 2, 4, 8, 16, None, 3, 2, 1.0], nan_policy='propagate')",
    "pl.interpolate(T, S, -0.25, extrapolate=True)",
    "pl.interpolate(ZONED, [0, 1, 9], ZONED[1] + HOURS[1])",
    "pl.interpolate(mp.matrix([0, 1, 3]), mp.matrix([0, 1, 9]), 2)",
    "pl.Interpolant(iter(X), (F(y) for y in Y))(iter([1, 3]))",
    "pl.Interpolant(XF, YF).derivative(np.array([[0.1, 0.2], [0.3, 0.4]]))",
    "pl.Interpolant.hermite([0, 1], np.array([[0, 0], [1, 3]]))(2)",
    "pl.derivative_rule(HOURS).weights",
    "pl.derivative_rule([f'{i}/100' for i in range(-4, 5)], 2, dps=25).apply(mp.exp)",
    "pl.quadrature_rule(XF).apply(math.exp)",
    "pl.quadrature_rule(np.polynomial.legendre.leggauss(3)[0], -1, 1).degree",
    "pl.quadrature_rule(X).apply(lambda x: x**4)",
    "paper.Experiment('x^5', range(7), at=['2.5'], dps=20).errors_modified.rows",
    "paper.Experiment(mp.exp, XF, dps=15).classical['stirling'].terms",
    "paper.verify('eq-5.3').verdict",
]
REFUSALS = [
    "pl.integrate([0, 2, 1], [0, 4, 1])",
    "pl.integrate([0, 1, 1], [0, 4, 1])",
    "pl.integrate([0, 1, 2], [0, math.nan, 1])",
    "pl.integrate([0, 1, 2], [0, 'one', 1])",
    "pl.integrate([0, 1, 2], [0, 1, 4], points=4)",
    "pl.integrate([0, 1, 2], [0, 1, 4], noise=[1, -1, 1], error=True)",
    "pl.interpolate([0, 1, 2], [0, 1, 4], [1, 2.5])",
    "pl.differentiate(0, [0, 1, 4])",
    "pl.Interpolant([0, 1, 1], [5, 6, 7])",
    "pl.difference_formula([0, 1, 3], [0, 1, 9], kind='stirling', degree=2)",
    "pl.derivative_rule([0, 1], 2)",
]
TABLE = "t,v\n0,0\n1,1\n2,8\n3.5,42.875\n5,125\n6,216\n"
COMMANDS = [
    "weights --nodes=-1,0,2 --order 1",
    "weights --nodes=0,1,2 --integral 0 2 --format latex",
    "weights --nodes=0,1/3,1 --order 2 --dps 20 --format json",
    "interpolate - --at 0.5,4 --dps 20",
    "differentiate - --x t --y v --order 2 --dps 20",
    "integrate - --a 1/2 --b 7/2 --points 2",
]

# What the second release added. A kernel or a check is stored both fresh and after use, when it holds more.
_KERNEL = "it.p, it('1/3'), it.interval, it.bound, it.residual, it.masses, it.changes_sign, repr(it)"
_CHECK = "it.text, it.holds, it.degree, it.order, it.error_constant, it.latex, it.peano_kernel().bound"
_FILE = "it.x, it.y, it.noise, it.lines, it.x_name, it.y_names, len(it.notes), list(it.groups), repr(it)"
FORMULAS = [
    "f'(a) = (f(a+h) - f(a-h))/(2h) - 1/6 h^2 f'''(xi)",
    "f''(x) = (f(x+h) - 2f(x) + f(x-h))/h^2 + O(h^3)",
    "int(x_0, x_2) = h/3 (f_0 + 4f_1 + f_2) + 1/90 h^5 f^(4)(xi)",
    "y_{n+1} = y_n + h (3/2 y'_n - 1/2 y'_{n-1})",
]
MORE_STORED = {
    **{f"pl.quadrature_rule({nodes}).peano_kernel()": _KERNEL for nodes in ("X", "XF", "X, dps=30")},
    "pl.derivative_rule([-1, 0, 2]).peano_kernel(2)": _KERNEL,
    f"pl.check_formula({FORMULAS[0]!r}).peano_kernel(1)": _KERNEL,
    **{f"pl.check_formula({formula!r})": _CHECK for formula in FORMULAS},
    "read('plain')": _FILE,
    "read('plain', y=['v'], dps=30)": _FILE,
    "read('german', y='Weg', noise='Fehler', missing=-999)": _FILE,
    "read('dated')": _FILE,
    "read('stacked', x='t', y='c', by='who')": _FILE,
    "read('long')": _FILE,
    "pl.chosen_fit(T, S, degree='auto')": "type(it).__name__, it == (it.points, it.degree)",
    "paper.Experiment('x^5', range(7), at=['2.5'], dps=15)": "it.nodes, it.errors_modified.rows, it.certified, it.f(2)",
}
MORE_CALLS = [
    "pl.differentiate(T, S, points=9, degree=3)",
    "pl.integrate(T, S, points=7, degree=2)",
    "pl.differentiate(0.25, YF, period=1.75)",
    "pl.interpolate(XF, YF, [-0.1, 2.0], period=1.75, points=4)",
    "pl.differentiate([T, [2 * t for t in T]], [S, S * S], points=3)",
    "pl.integrate([T, [2 * t for t in T]], [S, S * S])",
    "pl.differentiation_matrix(XF, 2, points=5).toarray()",
    "pl.quadrature_rule(X).error_bound(3)",
    "pl.derivative_rule(X, 2).latex()",
    "paper.prove('eq-4.11').status",
]
MORE_COMMANDS = [
    "weights --nodes=-1,0,1 --order 2 --format formula",
    "weights --nodes=0,1,2 --integral 0 2 --format formula-latex",
    "differentiate - --points 5 --degree 2 --dps 20",
]
USES = STORED | MORE_STORED


def plain(value):
    """A result as JSON. It keeps its type, and every digit but those of a float, which may vary with the CPU."""
    if isinstance(value, np.ndarray):
        return [str(value.dtype), plain(value.tolist())]
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, complex | mpmath.mpc):
        return ["complex", plain(value.real), plain(value.imag)]
    if isinstance(value, mpmath.mpf):
        return f"mpf {tuple(map(int, value._mpf_))}"
    return value if type(value) is float and math.isfinite(value) else repr(value)


def run(program, it=None):
    return eval(program, {**NAMES, "it": it})


def refusal(program):
    try:
        run(program)
    except pl.InputError as error:
        return str(error)


def command(arguments):
    words = [sys.executable, "-P", "-m", "paperlib", *arguments.split()]
    return subprocess.run(words, input=TABLE, capture_output=True, text=True, check=True).stdout


def public_names():
    """Each public name, and its parameters as [name, kind, default]."""
    things = {f"{m.__name__}.{name}": getattr(m, name) for m in (pl, paper, report) for name in m.__all__}
    return {
        name: [[p.name, p.kind.name, repr(p.default)] for p in inspect.signature(thing).parameters.values()]
        for name, thing in things.items()
        if not (isinstance(thing, type) and issubclass(thing, Exception)) and callable(thing)
    }


def small_report():
    return report.ExperimentReport(paper.Experiment("x^5", range(7), at=["2.5"], dps=15))


def formats(results):
    """The files of a results folder, the columns of each CSV file, and the keys in each JSON file."""

    def keys(data, prefix=""):
        if isinstance(data, list):
            return {key for item in data for key in keys(item, prefix)}
        if not isinstance(data, dict) or prefix.count("/") == 2:
            return set()
        return {key for name, item in data.items() for key in (prefix + name, *keys(item, f"{prefix}{name}/"))}

    def parts(path):
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".json":
            return sorted(keys(json.loads(text)))
        return text.partition("\n")[0].split(",") if path.suffix == ".csv" else []

    return {str(path.relative_to(results)): parts(path) for path in sorted(results.rglob("*.*"))}


def record(commit):
    uses, calls, commands = STORED, CALLS, COMMANDS
    if commit != FIRST:
        uses, calls, commands = USES, MORE_CALLS, MORE_COMMANDS
    things = {program: run(program) for program in [*uses, *ESTIMATES]}
    pickles = {program: pickle.dumps(it) for program, it in things.items()}
    results = Path(pl.__file__).parent.parent / "results"
    outputs = {
        "stored": {program: plain(run(use, things[program])) for program, use in uses.items()},
        "members": {type(it).__name__: [name for name in dir(it) if name[0] != "_"] for it in things.values()},
        "estimates": {program: plain(things[program]) for program in ESTIMATES},
        "calls": {program: plain(run(program)) for program in calls},
        "refusals": {program: refusal(program) for program in REFUSALS},
        "commands": {arguments: command(arguments) for arguments in commands},
        "names": public_names(),
        "titles": {
            "experiment": small_report().files()["README.md"].splitlines()[0],
            "reproduction": (results / "README.md").read_text().splitlines()[0],
        },
        "formats": formats(results),
    }
    for program in MORE_STORED.keys() & things.keys():
        str(things[program])
        pickles[f"{program}  # after use"] = pickle.dumps(things[program])
    lines = (",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in part.items()) for part in outputs.values())
    parts = (f'"{name}": {{\n{text}\n}}' for name, text in zip(outputs, lines, strict=True))
    (HERE / f"{commit}.json").write_text("{\n" + ",\n".join(parts) + "\n}\n")
    (HERE / f"{commit}.pickle").write_bytes(pickle.dumps(dict(sorted(pickles.items()))))


if __name__ == "__main__":
    record(sys.argv[1])
