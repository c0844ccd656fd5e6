import codecs
import csv
import io
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import mm, records, refusal, run, write

from mmtools import Segmenter

CELLS = st.lists(st.sampled_from([*'猫が,;\t" a1=', "\n", "\r\n"]), max_size=6).map("".join)
SEGMENT = Segmenter(merge=False)


def table(rows, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **options).writerows(rows)
    return text.getvalue()


@given(
    st.lists(st.tuples(CELLS, CELLS, CELLS), max_size=6),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
@settings(max_examples=80)
def test_one_cell_gets_its_words_and_the_others_stay(rows, delimiter, quoting):
    source = write("a.csv", table([("id", "body", "note"), *rows], delimiter, quoting=quoting))
    _, *found = csv.reader(
        io.StringIO(mm("segment", "--field", "body", source), newline=""), delimiter=delimiter
    )
    assert [(row[0], row[2]) for row in found] == [(row[0], row[2]) for row in rows]
    assert [row[1].removeprefix("'").split() for row in found] == [SEGMENT(row[1]) for row in rows]


@pytest.mark.parametrize(
    ("text", "field", "output"),
    [
        ('id,body\r\n"1",猫が\r\n\r\n,\r\n', "body", 'id,body\r\n"1",猫 が\r\n\r\n,\r\n'),
        ("報告,,\n,,\nid,body,x\n1,猫が,\n", "2", "報告,,\n,,\nid,body,x\n1,猫 が,\n"),
        ("報告, 五月\nid;body\n1,5;猫が\n", "body", "報告, 五月\nid;body\n1,5;猫 が\n"),
        ("sep=;\na,b;c\n1;猫が\n", "2", "sep=;\na,b;c\n1;猫 が\n"),
        (",body\n0,猫が\n", "2", ",body\n0,猫 が\n"),
        ("body\n猫が,犬も\n", "body", 'body\n"猫 が , 犬 も"\n'),
        ("id,body\n=1,=猫が\n", "body", "id,body\n=1,'= 猫 が\n"),
        ("猫が\t犬も\n", "2", "猫が\t犬 も\n"),
    ],
)
def test_as_spreadsheets_write_it(text, field, output):
    assert mm("segment", "--field", field, write("a.csv", text)) == output


@pytest.mark.parametrize("codec", ["cp932", "utf-16", "utf-8-sig"])
def test_excel_can_open_the_output(codec):
    source = write("a.csv", "番号,本文\n1,今日は雨が降っています\n".encode(codec))
    assert (
        mm("segment", "-q", "--field", "本文", source)
        .encode()
        .startswith(codecs.BOM_UTF8 + "番号,本文\n1,今日 は".encode())
    )


def test_cells_with_line_breaks_across_blocks_and_threads():
    source = write("a.csv", table([("id", "body"), *((number, "猫が\n" * 50) for number in range(9000))]))
    expected = table([("id", "body")]) + "".join(
        f'{number},"{"  ".join(["猫 が"] * 50)}"\r\n' for number in range(9000)
    )
    assert (
        mm("segment", "--field", "body", source)
        == mm("segment", "-j", 3, "--field", "body", source)
        == expected
    )


def test_several_files_make_one_table():
    first, second = write("a.csv", "id,body\n1,猫が\n"), write("b.csv", "id,body\n2,犬も\n")
    assert mm("segment", "--field", "body", first, second) == "id,body\n1,猫 が\n2,犬 も\n"
    assert "differ" in refusal("segment", "--field", "body", first, write("c.csv", "body,id\n犬も,2\n"))


def test_other_commands_read_it():
    words = write("words.csv", mm("segment", "--field", "body", write("a.csv", "id,body\n1,猫が猫を\n")))
    assert mm("postproc", "--field", "body", "--stop-words", "ja", words) == "id,body\n1,猫 猫\n"
    assert mm("count", "--field", "body", "--top", 1, words) == "猫\t2\n"
    assert "1.0000" in mm("score", "--field", "body", words, words)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("id,本文\n1,猫\n", 'a.csv:1: no column "body"; give --field one of "id", "本文"'),
        ('id,body\n1,"猫\nが"\n2,"犬\n3,鳥\n', "a.csv:4: a quote opens here"),
        ("id,body\n1,猫\n2,犬,鳥\n", "a.csv:3: the row has more cells"),
        ('id,body\n1,"猫"が\n', "a.csv:2: text follows a closing quote"),
        ("body,body\n猫,犬\n", "give --field 1 or 2"),
        ("id,body\r1,猫\r2,犬\r", "CR alone"),
    ],
)
def test_faults_are_named(text, says):
    assert says in refusal("segment", "--field", "body", write("a.csv", text))


def test_an_unclosed_quote_stops_before_the_input_ends():
    source = write("a.csv", b'id,body\n1,"a\n' + b"2,bbbbbbbbbbbbb\n" * 1_200_000 + b'3,c"\n')
    message = refusal("segment", "--field", "body", "--max-line-bytes", 5_000_000, source)
    assert "a.csv:2: a quote opens here and is not closed within 5,000,000 bytes" in message


def test_bad_records_are_kept_or_saved_whole():
    source = write("a.csv", 'id,body\n1,"猫\nが",x\n2,犬も\n')
    assert (
        mm("segment", "-q", "--field", "body", "--keep-bad", "--rejects", "bad", source)
        == 'id,body\n1,"猫\nが",x\n2,犬 も\n'
    )
    assert Path("bad").read_text("utf-8") == '1,"猫\nが",x\n'


def test_nested_fields_kept_records_and_file_names():
    lines = ['{"meta":{"body":"猫が"}}', '{"meta":{"body":"猫が"},"meta.body":"犬も"}', '{"meta": null}']
    status, output, message = run("segment", "--field", "meta.body", "--keep-bad", write("a.jsonl", lines))
    assert [record.get("tokens") for record in records(output)] == [["猫", "が"], ["犬", "も"], None]
    assert (status, output.splitlines()[2], message) == (0, lines[2], "mm-segment: kept 1 bad line\n")
    assert mm("segment", "-H", write("a", ["猫が", ""]), write("b", ["犬も"])) == "a\t猫 が\na\t\nb\t犬 も\n"


def test_a_row_may_end_in_delimiters():
    assert mm("segment", "--field", "body", write("a.csv", "id,body\n1,猫が,,\n")) == "id,body\n1,猫 が,,\n"


@pytest.mark.parametrize("sign", "=+-@")
def test_no_cell_starts_as_a_formula(sign):
    assert mm("segment", "--field", "b", write("a.csv", f"a,b\n1,{sign}猫\n")) == f"a,b\n1,'{sign} 猫\n"


def test_a_column_is_named_in_any_width():
    assert mm("segment", "--field", "Q1", write("a.csv", "id,Ｑ１\n1,猫が\n")) == "id,Ｑ１\n1,猫 が\n"


@pytest.mark.parametrize(
    ("text", "field", "texts", "is_doubtful"),
    [
        ("id,text\n1,猫,\n2,犬,\n", 2, "猫 犬", False),
        ("id;text;\n1;猫;x\n2;犬;y\n", 2, "猫 犬", False),
        ("店,声,\n北,猫,5\n南,犬,3\n", 2, "猫 犬", True),
        ("声,\n猫,5\n犬,3\n", 1, "猫 犬", True),
        ("作成日,2024/1/1\n\n番号,声\n1,猫\n2,犬\n", 2, "猫 犬", False),
        ("調査,五月,\n番号,声,点\n1,猫,5\n2,犬,3\n", 2, "猫 犬", False),
        ("1,鳥\n2,猫\n3,犬\n", 2, "猫 犬", True),
        ("鳥,良\n猫,良\n犬,悪\n", 1, "猫 犬", True),
        ("1,鳥,\n2,猫,x\n3,犬,y\n", 2, "猫 犬", True),
        ("鳥\n猫\n犬\n", 1, "猫 犬", True),
    ],
)
def test_no_row_is_taken_for_the_header_in_silence(text, field, texts, is_doubtful):
    status, output, message = run("segment", "--field", field, "-O", "text", write("a.csv", text))
    assert (status, output.split(), "--no-header" in message) == (0, texts.split(), is_doubtful)


@pytest.mark.parametrize("delimiter", ",;\t")
def test_without_a_header_every_row_is_data(delimiter):
    text = '1,猫が\n2,"犬も\n鳥も"\n'.replace(",", delimiter)
    words = run("segment", "--no-header", "--field", 2, stdin=text)
    assert words == (0, '1,猫 が\n2,"犬 も  鳥 も"\n'.replace(",", delimiter), "")
    assert mm("count", "--no-header", "--field", 2, "--top", 1, stdin=words[1]) == "も\t2\n"
    assert "a number from 1 to 2" in refusal("segment", "--no-header", "--field", "body", stdin=text)


def test_a_later_files_title_does_not_break_the_table():
    first, second = (write(f"{month}.csv", f"{month}月\nid,body\n1,猫が\n") for month in (5, 6))
    status, output, message = run("segment", "--field", "body", first, second)
    assert (output, "6.csv: its title is left out" in message) == ("5月\nid,body\n1,猫 が\n1,猫 が\n", True)
