"""Latent semantic analysis: turns texts into vectors that are close if the subjects are.

It counts character n-grams and not words, so that "delay" matches "delayed" in any language.
"""

from collections.abc import Sequence
from zlib import crc32

import numpy as np
from scipy.sparse import csr_array, vstack

from seqdiv_gui.model.library.vectors import unit_rows, with_fixed_signs
from seqdiv_gui.progress import Progress
from seqdiv_gui.util.arrays import Floats

WIDTH = 16
_SHORTEST_GRAM, _LONGEST_GRAM = 3, 5
_HASH_BITS, _HASH_FACTOR = 22, np.uint64(0x9E3779B97F4A7C15)
_TEXTS_AT_ONCE = 2000
_SPARE_AXES, _POWER_ROUNDS = 14, 6
_DOING = "Finding the topics"


def embed(texts: Sequence[str], progress: Progress) -> Floats:
    """Return a unit vector for each text, whose words must be separated by single spaces."""
    weights = _tf_idf(texts, progress)
    vectors = np.zeros((len(texts), WIDTH))
    if weights.nnz:
        found = _truncated_svd(weights, progress)
        vectors[:, : found.shape[1]] = unit_rows(found, shortest=1e-4)
    # A text that has nothing in common with the rest gets a direction of its own.
    for row in np.flatnonzero(~vectors.any(axis=1)).tolist():
        random = np.random.default_rng(crc32(texts[row].encode()))
        vectors[row] = unit_rows(random.standard_normal((1, WIDTH)), shortest=0)
    return vectors


def _tf_idf(texts: Sequence[str], progress: Progress) -> csr_array:
    """Return a unit TF-IDF row for each text, over the n-grams that are in several texts."""
    blocks, frequencies = [], np.zeros(2**_HASH_BITS, np.int32)
    for start in range(0, len(texts), _TEXTS_AT_ONCE):
        progress(_DOING, start, 2 * len(texts))
        blocks.append(_gram_counts(texts[start : start + _TEXTS_AT_ONCE]))
        np.add.at(frequencies, blocks[-1].indices, np.int32(1))
    shared = np.flatnonzero(frequencies > 1)
    idf = (1 + np.log((1 + len(texts)) / (1 + frequencies[shared]))).astype(np.float32)
    for index, counts in enumerate(blocks):
        block = blocks[index] = counts[:, shared]
        block.data = (1 + np.log(block.data)) * idf[block.indices]
        block.data /= np.repeat(np.sqrt(block.power(2).sum(axis=1)), np.diff(block.indptr))
    return csr_array(vstack(blocks, format="csr"))


def _gram_counts(texts: Sequence[str]) -> csr_array:
    """Count each text's hashed n-grams. They may include a word's outer spaces, but no more."""
    padded = [f" {text} " for text in texts]
    letters = np.frombuffer("".join(padded).encode("utf-32-le"), "<u4").astype(np.uint64)
    text_of = np.repeat(np.arange(len(texts), dtype=np.int32), list(map(len, padded)))
    hashes, is_in_a_word = letters, np.ones(len(letters), bool)
    rows, columns = [], []
    for length in range(2, _LONGEST_GRAM + 1):
        hashes = (hashes[:-1] * _HASH_FACTOR) ^ letters[length - 1 :]
        is_in_a_word = is_in_a_word[:-1]
        if length >= _SHORTEST_GRAM:
            is_in_a_word = is_in_a_word & (letters[length - 2 : -1] != ord(" "))
            rows.append(text_of[: len(hashes)][is_in_a_word])
            columns.append((hashes[is_in_a_word] * _HASH_FACTOR) >> np.uint64(64 - _HASH_BITS))
    places = np.concatenate(rows), np.concatenate(columns).astype(np.int32)
    return csr_array((np.ones(len(places[0]), np.float32), places), (len(texts), 2**_HASH_BITS))


def _truncated_svd(matrix: csr_array, progress: Progress) -> Floats:
    """Project the rows on the leading singular vectors, found by seeded subspace iteration.

    Unlike ARPACK it takes a matrix of any size and rank, and can be stopped between rounds.
    """
    shape = matrix.shape[0], min(WIDTH + _SPARE_AXES, *matrix.shape)
    image = np.random.default_rng(0).standard_normal(shape, np.float32)
    for done in range(_POWER_ROUNDS):
        progress(_DOING, _POWER_ROUNDS + done, 2 * _POWER_ROUNDS)
        basis = np.linalg.qr(image).Q
        image = matrix @ (matrix.T @ basis)
    squares, axes = np.linalg.eigh((basis.T @ image).astype(float))
    squares, axes = squares[::-1][:WIDTH], axes[:, ::-1][:, :WIDTH]
    is_nonzero = squares > 1e-5 * squares[0]
    return with_fixed_signs(image @ (axes[:, is_nonzero] / np.sqrt(squares[is_nonzero])))
