import pytest

from paperlib.report.markup import linked, named, page


@pytest.mark.parametrize(
    ("given", "safe"),
    [
        (r"$\{a\}$", r"$\lbrace a\rbrace$"),
        (r"$\hat{a}_0$ and $x_{i}$", r"$\hat{a}_ 0$ and $x_{i}$"),
        ("$a<b$", "$a < b$"),
        ("$f[x](y)$", "$f[x] (y)$"),
        (r"$\substack{a \\ b}$", r"$\substack{a \cr  b}$"),
        ("$$\na \\\\\n+ b\n$$", r"$$a \cr  + b$$"),
        ('```python\nr"$\\{a<b\\}$"\n```', '```python\nr"$\\{a<b\\}$"\n```'),
    ],
)
def test_maths_is_respelled_for_git_hosts_and_code_is_left_alone(given, safe):
    assert page(given) == f"{safe}\n"


def test_items_are_linked_however_they_are_named():
    text = linked("See eq-4.1, (4.13), Table 3, Algorithm 2.1 and Theorem 3.1.", "c/")
    assert text == (
        "See [(4.1)](c/eq-4.1.md), [(4.13)](c/eq-4.13.md), [Table 3](c/table-3.md), "
        "[Algorithm 2.1](c/algorithm-2.1.md) and [Theorem 3.1](assessment.md#the-theorems)."
    )


def test_maths_and_what_the_paper_lacks_are_not_linked():
    text = "$f(2.1)$, (9.9), a table-top and Theorem 2.2 of Ref. [13]"
    assert linked(text) == text


def test_an_id_becomes_a_name():
    assert named("see text-order-6.6 and eq-6.6.") == 'see "The order of (6.6)" and (6.6).'
