"""Prints Markdown tables a row at a time, so that a long run shows its progress."""


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(title, *cells):
    print(f"\n{title}\n")
    row(*cells)
    row(*["---"] * len(cells))


def table(title, headers, rows):
    header(title, *headers)
    for cells in rows:
        row(*cells)
