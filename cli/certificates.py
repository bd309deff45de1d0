"""The `check` command."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    pass

app = typer.Typer()


@app.command()
def check(
    file: Annotated[
        str,
        typer.Argument(metavar="[FILE]", show_default=False, help="Certificates. [default: standard input]"),
    ] = "-",
    strict: Annotated[bool, typer.Option("--strict", help="Fail if any claim is left unproved.")] = False,
) -> None:
    """Replay the certificates that --json wrote, and say what each proves and what it does not.

    \b
    Example:
      echo 'IheA@GUAo' | rwd2 width --json | rwd2 check
    """
    from rwd2.certificates.check import check_certificate
    from rwd2.certificates.fields import CertificateError
    from rwd2.certificates.files import read_records

    failed = False
    for certificate, place in read_records(file):
        try:
            verdict = check_certificate(certificate)
        except CertificateError as error:
            print(f"FAILED: {place}: {error}", flush=True)
            failed = True
        else:
            print(verdict, flush=True)
            failed |= strict and bool(verdict.does_not_prove)
    raise typer.Exit(int(failed))
