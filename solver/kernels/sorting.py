"""Sorts a sequence by time, without the GIL."""

import cython


def sort_by(
    sequence: cython.int[::1],
    owner: cython.int[::1],
    key: cython.longlong[::1],
    scratch: cython.int[::1],
) -> cython.void:
    """By `key[owner[item]]`. A merge sort, since ties must keep a job's operations in sequence."""
    size: cython.int = sequence.shape[0]
    width: cython.int = 1
    while width < size:
        first: cython.int = 0
        while first + width < size:
            right: cython.int = first + width
            end: cython.int = min(right + width, size)
            if key[owner[sequence[right - 1]]] > key[owner[sequence[right]]]:
                for place in range(width):
                    scratch[place] = sequence[first + place]
                left: cython.int = 0
                while left < width:
                    place = left + right - width
                    if right < end and key[owner[sequence[right]]] < key[owner[scratch[left]]]:
                        sequence[place] = sequence[right]
                        right += 1
                    else:
                        sequence[place] = scratch[left]
                        left += 1
            first = end
        width *= 2
