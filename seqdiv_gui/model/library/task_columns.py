"""Guesses what the columns of a table of tasks are for: answers, labels, workload, bookkeeping."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from seqdiv_gui.model.library.columns import (
    Column,
    Kind,
    LabelColumn,
    NumberColumn,
    Role,
    by_role,
    holds_ids,
)
from seqdiv_gui.model.parsing.headers import header_words, without_prefix
from seqdiv_gui.util.arrays import evenly_sampled

PROLIFIC_GROUP = "META_TASK_GROUP_ID"

_MOST_LABELS, _MOST_ANSWERS = 13, 30
_ROWS_TO_SAMPLE = 300

# Words within a header.
_ANSWER_WORDS = """answer answers label labels gold golden truth groundtruth goldlabel goldstandard
    correct solution expected class sentiment polarity stance verdict gt annotations predictions
    antwort lösung réponse respuesta resposta risposta ответ"""
_QUESTION_WORDS = "choices options question prompt"
"""A header that ends in one of these, such as `answer_choices`, is a question and no answer."""
_CHECK_WORDS = "gold golden check attention catch control filler honeypot trap sentinel"
_KIND_WORDS = "category type condition topic group"
_WORKER_WORDS = "worker annotator rater judge coder labeler labeller participant respondent"
_AMOUNT_WORDS = "count length num total"

# Whole headers, as `_header_key` returns them.
_LABEL_HEADERS = "target y key"
"""These count as answers if the column has few distinct values."""
_TASK_ID_HEADERS = """hitid unitid item itemid itemno itemnumber task taskid questionid stimulus
    stimulusid id"""
_PLATFORM_HEADERS = """maxassignments requesterannotation assignmentdurationinseconds
    autoapprovaldelayinseconds numberofsimilarhits lifetimeinseconds assignmentstatus approve reject
    requesterfeedback lifetimeapprovalrate last30daysapprovalrate last7daysapprovalrate
    turkleusername annotator completedby updatedby wascancelled totalannotations totalpredictions
    cancelledannotations project fileupload overlap islabeled commentcount unresolvedcommentcount
    completioncode progress finished distributionchannel ipaddress timestamp
    batch batchname worker"""
"""Bookkeeping of Mechanical Turk, Turkle, Label Studio, Prolific, Qualtrics, Google Forms and
our own exports.
"""

_BOOKKEEPING = re.compile(
    r"^_(?!golden$)|^assignment:|^unnamed: \d+$|:confidence$|task_group_id$", re.IGNORECASE
)
_ABOUT_A_WORKER = re.compile(
    rf"(?:{'|'.join(_WORKER_WORDS.split())})id$|approvalrate$|^ipaddress$|^turkleusername$"
)
_FILE_OR_LINK = re.compile(r"(?i)[a-z][a-z\d+.-]*://\S+|\S+\.[a-z][a-z\d]{1,4}|.*[/\\].*\.\w{2,4}")


class TaskColumns:
    """Classifies the columns of a table of tasks by their purpose."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns, self._by_name = columns, {column.name: column for column in columns}
        self._meaningful = [
            column
            for column in columns
            if not column.is_derived
            and column.kind not in (Kind.DATE, Kind.VECTOR)
            and not (_is_bookkeeping(column) or column.missing.all())
        ]

    def is_answer(self, column: Column) -> bool:
        """Return whether the header is that of an answer, such as `gold_label` or `Answer.x`."""
        last_word = "".join(header_words(column.name)[-1:])
        # Figure Eight and Appen add these beside each question.
        companions = {f"{column.name}:confidence", f"{column.name}_gold"}
        return (
            column.name.upper().startswith("OUTPUT:")
            or (_header_has(column, _ANSWER_WORDS) and last_word not in _QUESTION_WORDS.split())
            or (_header_key(column.name) in _LABEL_HEADERS.split() and _has_a_few_labels(column))
            or not companions.isdisjoint(self._by_name)
        )

    @cached_property
    def labels(self) -> list[Column]:
        """The columns with a few recurring values: answers and gold marks first, then skill."""
        excluded = {*self.identifying, *map(self._by_role, (Role.DURATION, Role.REWARD))}
        found = [
            column
            for column in self._meaningful
            if column not in excluded
            and (
                self.is_answer(column) or _header_has(column, _KIND_WORDS) or not holds_ids(column)
            )
            and _has_a_few_labels(column, _MOST_ANSWERS if self.is_answer(column) else _MOST_LABELS)
        ]

        def rank(column: Column) -> tuple[bool, bool, bool, bool]:
            is_first = self.is_answer(column) or looks_like_a_check_mark(column)
            is_sparse = bool(column.missing.mean() > 0.5)
            return not is_first, column.role is not Role.SKILL, is_sparse, column.kind is Kind.TAGS

        return sorted(found, key=rank)

    @cached_property
    def workload(self) -> NumberColumn | None:
        """How much work a task is: its duration, else its reward, else its text's length."""
        length = self.text and self._by_name.get(f"{self.text.name} length")
        for column in (self._by_role(Role.DURATION), self._by_role(Role.REWARD), length):
            if isinstance(column, NumberColumn) and _is_usable_workload(column):
                return column
        return None

    @cached_property
    def text(self) -> Column | None:
        """The longest text that workers read, and that differs from task to task."""
        texts = [column for column in self._contents if not _holds_files(column)]
        return max(texts, key=_amount_of_text, default=None)

    @cached_property
    def identifying(self) -> list[Column]:
        """The ID, text or file columns in which a repeated value means the same task again."""
        by_name = {_header_key(column.name): column for column in reversed(self._columns)}
        named = (by_name[name] for name in _TASK_ID_HEADERS.split() if name in by_name)
        files = [column for column in self._contents if _holds_files(column)]
        name = next(filter(_has_repeats, named), None) or self._task_column_of_results()
        contents = (column for column in (self.text, *files[:1]) if column and _has_repeats(column))
        return list(dict.fromkeys(filter(None, [name, *contents])))

    def _task_column_of_results(self) -> Column | None:
        """In a table of results, return the column whose values repeat, but never for a worker."""
        workers = next((c for c in self._columns if _header_has(c, _WORKER_WORDS)), None)
        if workers is None or len(set(workers.cells)) == len(workers.cells):
            return None
        for column in self._meaningful:
            cells, is_label = column.cells, column.kind in (Kind.TEXT, Kind.CATEGORY)
            if self.is_answer(column) or not (is_label or holds_ids(column)):
                continue
            if 2 * len(set(cells)) <= len(cells) == len({*zip(cells, workers.cells, strict=True)}):
                return column
        return None

    @cached_property
    def _contents(self) -> list[Column]:
        """The columns that hold what workers are shown: varied texts, or files and links."""
        return [
            column
            for column in self._meaningful
            if column.kind in (Kind.TEXT, Kind.CATEGORY)
            and not holds_ids(column)
            and len(set(_sample(column))) > (1 if column.kind is Kind.TEXT else _MOST_LABELS)
            and (column.kind is Kind.TEXT or _holds_files(column) or _is_prose(column))
        ]

    def _by_role(self, role: Role) -> Column | None:
        return by_role(self._columns, role)


def looks_like_a_check_mark(column: Column) -> bool:
    """Return whether the header is that of a column that marks checks, such as `is_gold`."""
    return _header_has(column, _CHECK_WORDS)


def names_a_check(label: str) -> bool:
    """Return whether a label is that of a check, such as `gold` or `HITTestInput`."""
    words = re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", label)
    return not {*_CHECK_WORDS.split(), "test"}.isdisjoint(map(str.lower, words))


def describes_a_worker(column: Column) -> bool:
    """Return whether the header is that of a worker's ID or record, as in a platform's results."""
    return bool(_ABOUT_A_WORKER.search(_header_key(column.name)))


def _header_has(column: Column, words: str) -> bool:
    return not set(words.split()).isdisjoint(header_words(column.name))


def _is_usable_workload(column: NumberColumn) -> bool:
    return not column.is_too_large and column.missing.mean() <= 0.5 and column.spread > 0


def _is_bookkeeping(column: Column) -> bool:
    if _header_key(column.name) == "position":  # a place in a batch if numeric, else a stance
        return column.kind is Kind.NUMBER
    return (
        bool(_BOOKKEEPING.search(column.name))
        or _header_key(column.name) in _PLATFORM_HEADERS.split()
    )


def _has_a_few_labels(column: Column, most: int = _MOST_LABELS) -> bool:
    if isinstance(column, LabelColumn):
        different, sets = len(column.labels), len(np.unique(column.identities))
    elif isinstance(column, NumberColumn):
        values = np.unique(column.numbers)
        if (np.nan_to_num(values) % 1).any() or _header_has(column, _AMOUNT_WORDS):
            return False
        different = sets = len(values)
    elif len(set(_sample(column))) > most:  # the sample is quicker to check
        return False
    else:
        different = sets = len(set(column.cells))
    return sets > 1 and different <= most and 2 * different <= len(column.cells)


def _has_repeats(column: Column) -> bool:
    """Return whether some values repeat, and there are too many values to be mere categories."""
    cells = column.cells[~column.missing].tolist()
    return (2 if holds_ids(column) else len(cells) ** 0.5) <= len(set(cells)) < len(cells)


def _header_key(header: str) -> str:
    return "".join(header_words(without_prefix(header)))


def _sample(column: Column) -> list[str]:
    cells = column.cells[~column.missing]
    return [cell.strip() for cell in evenly_sampled(cells, _ROWS_TO_SAMPLE)]


def _holds_files(column: Column) -> bool:
    sample = _sample(column)
    return 2 * sum(len(c) < 2000 and bool(_FILE_OR_LINK.fullmatch(c)) for c in sample) > len(sample)


def _is_prose(column: Column) -> bool:
    return bool(np.mean([cell.count(" ") for cell in _sample(column)]) >= 3)


def _amount_of_text(column: Column) -> float:
    return float(np.mean(list(map(len, _sample(column)))) * (1 - column.missing.mean()))
