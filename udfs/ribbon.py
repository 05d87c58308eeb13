"""The entry points of the ribbon's buttons, named as in `buttons.py`.

Each press starts a new Python, so an action imports what it needs when it runs.
"""

from .host import Host, action


@action
def new_from_template(host: Host, name: str) -> None:
    from . import importing

    importing.new_book(host, name, from_this=False)


@action
def new_blank(host: Host, name: str) -> None:
    from . import importing

    importing.new_book(host, name, blank=True)


@action
def new_from_this(host: Host, name: str) -> None:
    from . import importing

    importing.new_book(host, name, from_this=True)


@action
def import_model(host: Host) -> None:
    from . import importing

    importing.model(host)


@action
def import_pushover(host: Host) -> None:
    from . import importing

    importing.pushover(host)


@action
def import_storeys(host: Host) -> None:
    from . import importing

    importing.storeys(host)


@action
def import_frame(host: Host) -> None:
    from . import importing

    importing.frame(host)


@action
def fill_from_frame(host: Host) -> None:
    from . import importing

    importing.fill_from_frame(host)


@action
def import_records(host: Host) -> None:
    from . import importing

    importing.records(host)


@action
def import_catalogue(host: Host) -> None:
    from . import importing

    importing.catalogue(host)


@action
def site_from_coordinates(host: Host) -> None:
    from . import importing

    importing.site(host)


@action
def generate_schedule(host: Host) -> None:
    from .open_book import read_source
    from .schedule_sheet import write_schedule

    source = read_source(host.book)
    write_schedule(host.book, source, source.design())


@action
def export_report(host: Host) -> None:
    from . import reporting

    reporting.report(host, "report")


@action
def verify(host: Host) -> None:
    from . import reporting

    reporting.verify(host)


@action
def tune(host: Host) -> None:
    from . import reporting

    reporting.tune(host)


@action
def adopt_tuned(host: Host) -> None:
    from .tuned_sheet import adopt

    adopt(host)


@action
def restore_sizes(host: Host) -> None:
    from .tuned_sheet import restore

    restore(host)


@action
def compare(host: Host) -> None:
    from dampcalc.books.studies import compare

    from . import reporting

    reporting.report(host, "compare", compare)


@action
def sweep(host: Host) -> None:
    from . import reporting

    reporting.sweep(host)


@action
def show_help(host: Host) -> None:
    from .support import open_help

    open_help(host)


@action
def diagnose(host: Host) -> None:
    from .support import mend_links, report_findings

    report_findings(host)
    mend_links(host)
