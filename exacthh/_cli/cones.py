"""The commands cone, moments and identity."""

from pathlib import Path

import click

from .._api import cones as api
from .._base.errors import InputError
from .._base.files import write_atomically
from . import options
from .display import DONE, FAILED, UNDECIDED, progress_bar, show
from .options import FORM_HELP, Command
from .workers import workers

_degree_option = click.option("--degree", type=int, metavar="2K", help="The even degree of the forms, for an export.")


def _export(
    n: int | None,
    degree: int | None,
    level: int | None,
    which: str,
    kernel: str,
    dual: bool,
    output: str | None,
    as_json: bool,
) -> int:
    if n is None or degree is None or level is None:
        raise InputError(
            f"give {'MOMENTS' if dual else 'a FORM'} to test, or --n, --degree and --level to export the cone"
        )
    found = api.cone(n, degree, level, cone=which, kernel=kernel)
    text = found.to_ext() if dual else found.to_ine()
    if output:
        write_atomically(output, text)
    show(found, as_json) if as_json or output else print(text, end="")
    return DONE


@click.command(cls=Command, epilog=FORM_HELP)
@click.argument("form", required=False)
@options.level_option
@options.cone_option
@options.kernel_option
@click.option("--rational", is_flag=True, help="Use the rational rule, which always decides.")
@click.option("--digits", type=int, default=20, show_default=True, metavar="D", help="Precision at the Gauss nodes.")
@_degree_option
@options.output_option("--output", "Write the export here.")
@options.form_options
@options.worker_options
@options.json_option
def cone(
    form: str | None,
    level: int | None,
    which: str,
    kernel: str,
    rational: bool,
    digits: int,
    degree: int | None,
    output: str | None,
    variables: str | None,
    n: int | None,
    format: str | None,
    jobs: int,
    scheduler: str | None,
    as_json: bool,
) -> int:
    """Test whether FORM is in A_s or Q_s, or export the cone.

    A_s and Q_s are the polyhedral cones of level s inside and outside the nonnegative forms (docs/mathematics.md).
    Exits with 0 if it is in, 1 if it is out (with the violated node), and 3 if undecided at this precision.

    Without FORM, give --n, --degree and --level for the cone's exact inequalities, on the rational rule,
    in cdd's .ine format.
    """
    if form is None:
        return _export(n, degree, level, which, kernel, False, output, as_json)
    if output or degree is not None:
        raise InputError("--degree and --output belong to an export, which takes no FORM")
    f = options.read(form, variables, n, format).polynomial
    with workers(jobs, scheduler) as executor, progress_bar() as progress:
        result = api.membership(
            f, level, cone=which, kernel=kernel, rational=rational, digits=digits, executor=executor, progress=progress
        )
    show(result, as_json)
    return {"in": DONE, "out": FAILED, "undecided": UNDECIDED}[result.verdict]


@click.command(cls=Command)
@click.argument("source", required=False, metavar="[MOMENTS]")
@click.option("--n", type=int, metavar="N", help="The number of variables, where the count does not tell it.")
@options.output_option("--certificate", "Write the certificate of a separating form that is not a square.")
@options.time_option
@options.level_option
@_degree_option
@options.cone_option
@options.kernel_option
@options.output_option("--output", "Write the export here.")
@options.json_option
def moments(
    source: str | None,
    n: int | None,
    certificate: str | None,
    time_limit: str | None,
    level: int | None,
    degree: int | None,
    which: str,
    kernel: str,
    output: str | None,
    as_json: bool,
) -> int:
    """Find a measure with these MOMENTS, or rule one out.

    MOMENTS is a file, - for standard input, or the numbers in quotes. It lists the moments of one even degree in
    the order x1^2, x1*x2, ..., xn^2, or has rows of exponents and a value. Exits with 0 for an exact atomic
    measure, 1 for a nonnegative form on which the functional is negative, and 3 if undecided.

    Without MOMENTS, give --n, --degree and --level for the generators of A_s^* or Q_s^*, in cdd's .ext format.
    """
    if source is None:
        return _export(n, degree, level, which, kernel, True, output, as_json)
    if output:
        raise InputError("--output belongs to an export, which takes no MOMENTS")
    values = Path(source) if source[:1].isalpha() and " " not in source else options.locate(source)
    settings = {} if level is None else {"level": level}
    with progress_bar() as progress:
        answer = api.moments(values, n=n, degree=degree, time_limit=time_limit, progress=progress, **settings)
    show(answer, as_json)
    if certificate and answer.certificate:
        answer.certificate.write(certificate)
    return {"measure": DONE, "separated": FAILED, "undecided": UNDECIDED}[answer.verdict]


@click.command(cls=Command, epilog=FORM_HELP)
@click.argument("form")
@options.level_option
@options.kernel_option
@options.output_option("--sympy", "Write a Python script that checks the identity with SymPy alone.")
@options.output_option("--macaulay2", "Write a Macaulay2 script that checks it.")
@options.form_options
@options.json_option
def identity(
    form: str,
    level: int | None,
    kernel: str,
    variables: str | None,
    n: int | None,
    format: str | None,
    as_json: bool,
    **scripts: str | None,
) -> int:
    """Give a lower bound as an explicit rational sum of squares.

    FORM must have even degree. The identity needs no theorem, only expansion; --json has the squares.
    The default level is 6 or FORM's degree, or lower if that would be large.
    It is refused beyond a million terms in all the squares together.
    """
    result = api.identity(options.read(form, variables, n, format).polynomial, level, kernel=kernel)
    for system, path in scripts.items():
        if path:
            write_atomically(path, api.identity_script(result, system))
    show(result, as_json)
    return DONE
