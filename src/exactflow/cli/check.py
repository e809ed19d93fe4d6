"""`exactflow check`."""

from __future__ import annotations

import argparse

from exactflow.cli.against import add_input_options, input_reader
from exactflow.model.errors import InputError
from exactflow_check.command import add_options, check_and_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_options(parser).required = False  # --against swallows a certificate that follows it.
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.certificate is None:
        if len(arguments.against or ()) < 2:
            raise InputError("name the certificate to check")
        arguments.certificate = arguments.against.pop()
    return check_and_report(arguments, input_reader(arguments))
