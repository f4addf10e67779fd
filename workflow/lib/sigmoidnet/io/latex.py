"""A table as LaTeX that stays on the page: a wide one is turned sideways, and a long one runs on."""

import re
from collections.abc import Sequence
from string import Template

UNDERLINE = "\u0332"  # underlines the mark before it. Fonts draw it badly, so each format has its own way.
UNDERLINED = re.compile(f"([⊠□×]){UNDERLINE}")
_ESCAPES = str.maketrans(
    {
        **{sign: "\\" + sign for sign in "&%$#_{}"},
        # After a line break, a bare [ or * would be read as its argument.
        **{sign: "{" + sign + "}" for sign in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "≥": r"$\geq$",
        "λ": r"$\lambda$",
        "σ": r"$\sigma$",
        "±": r"$\pm$",
        "×": r"$\times$",
        # Drawn by hand, since \boxtimes and \square need another package.
        "⊠": r"{\fboxsep=0pt\fbox{$\times$}}",
        "□": r"{\fboxsep=0pt\fbox{$\phantom{\times}$}}",
    }
)
# LaTeX measures the cells, so the table fits the document's own font and page. tabulary or tabularray would share
# out the line as well, but a document would have to load them, and small installations of TeX lack both.
_TABLE = Template(r"""% Needs \usepackage{array,longtable,pdflscape}.
\begingroup\setlength{\tabcolsep}{3pt}\setlength{\extrarowheight}{2pt}
\protected\def\_{\textunderscore\allowbreak}
\def\snHead{$head}
\def\snBody{%
$body}
% Box 0 gets the table's width without wrapping, in the largest font that fits.
\def\snMeasure#1{\sbox0{\begin{tabular}{#1}\snHead\snBody\end{tabular}}}
\def\snTry#1{#1\snMeasure{*{$count}{l}}}
\def\snShrink{\snTry\normalsize
  \ifdim\wd0>\linewidth\snTry\footnotesize\fi \ifdim\wd0>\linewidth\snTry\scriptsize\fi}
% A column, with #1 before it and #2 after, gets its own width or 1/#3 of the line that is left, whichever is less.
\def\snFit#1#2#3{%
  \snMeasure{@{}*{#1}{>{\setbox2\hbox\bgroup}l<{\egroup}@{}}l@{}*{#2}{>{\setbox2\hbox\bgroup}l<{\egroup}@{}}}%
  \dimen0=\dimexpr\snLeft/#3-2\tabcolsep\relax \ifdim\wd0<\dimen0 \dimen0=\wd0 \fi
  \edef\snLeft{\the\dimexpr\snLeft-\dimen0-2\tabcolsep}\expandafter\edef\csname snWidth#1\endcsname{\the\dimen0}}
\def\snTable{\snShrink\edef\snLeft{\the\linewidth}\setlength{\LTcapwidth}{\linewidth}%
  $fits%
  \begin{longtable}{
$columns}
  $caption\hline\snHead\hline\endfirsthead
  \hline\snHead\hline\endhead
  \hline\endfoot
  \snBody
  \end{longtable}}
\begingroup\snShrink\expandafter\endgroup
\ifdim\wd0>\linewidth \begin{landscape}\snTable\end{landscape}\else\snTable\fi
\endgroup
""")


def as_latex(rows: Sequence[Sequence[str]], caption: str) -> str:
    """The first row is the header, which each page repeats."""
    head, *body = (" & ".join(map(_escape, row)) + r" \\" for row in rows)
    count = len(rows[0])
    # Short columns are fitted first, so that the long ones share what they leave.
    order = sorted(range(count), key=lambda k: max(len(row[k]) for row in rows))
    return _TABLE.substitute(
        head=head,
        body="\n".join(body),
        count=count,
        fits="".join(rf"\snFit{{{k}}}{{{count - 1 - k}}}{{{count - done}}}" for done, k in enumerate(order)),
        columns="\n".join(
            rf"    >{{\raggedright\arraybackslash}}p{{\csname snWidth{k}\endcsname}}" for k in range(count)
        ),
        caption=rf"\caption{{{_escape(caption)}}} \\ " if caption else "",
    )


def _escape(text: str) -> str:
    parts = [part.translate(_ESCAPES) for part in UNDERLINED.split(text)]
    escaped = "".join(rf"\underline{{{part}}}" if k % 2 else part for k, part in enumerate(parts))
    # A line may break after a hyphen, which would part a number from its sign.
    signed = re.sub(r"(?<![^\s(])-(?=\d)", "$-$", escaped)
    return signed.replace(r"$\pm$ ", r"$\pm$~")
