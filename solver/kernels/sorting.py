"""Sorts an order by time, without the GIL."""

import cython


def sort_by(
    order: cython.int[::1],
    owner: cython.int[::1],
    key: cython.longlong[::1],
    scratch: cython.int[::1],
) -> cython.void:
    """By `key[owner[item]]`. A merge sort, since ties must keep a job's operations in sequence."""
    size: cython.int = order.shape[0]
    width: cython.int = 1
    while width < size:
        first: cython.int = 0
        while first + width < size:
            right: cython.int = first + width
            end: cython.int = min(right + width, size)
            if key[owner[order[right - 1]]] > key[owner[order[right]]]:
                for place in range(width):
                    scratch[place] = order[first + place]
                left: cython.int = 0
                while left < width:
                    place = left + right - width
                    if right < end and key[owner[order[right]]] < key[owner[scratch[left]]]:
                        order[place] = order[right]
                        right += 1
                    else:
                        order[place] = scratch[left]
                        left += 1
            first = end
        width *= 2
