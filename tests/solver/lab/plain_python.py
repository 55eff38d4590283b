"""The paper's algorithm in plain Python. It shares nothing with the kernels."""


def spx(first, second, first_set):
    child = []
    for one, other in zip(first, second, strict=True):
        child += [one] * (one in first_set) + [other] * (other not in first_set)
    return tuple(child)


def inserted(chromosome, leaves, takes):
    genes = list(chromosome)
    genes.insert(takes, genes.pop(leaves))
    return tuple(genes)


class PlainShop:
    """An operation is a job and a place in it, both from 1."""

    def __init__(self, shop):
        self.steps = {
            (job, step): each
            for job, owner in enumerate(shop.jobs, 1)
            for step, each in enumerate(owner.operations, 1)
            if each.duration
        }
        self.release = {job: owner.release for job, owner in enumerate(shop.jobs, 1)}

    def operations(self, chromosome):
        left = sorted(self.steps)
        return [left.pop([job for job, _ in left].index(gene)) for gene in chromosome]

    def sweep(self, operations, is_backward=False):
        """Give each operation the first start at which its job is there and its machine is free."""
        start, ready, busy = {}, {} if is_backward else dict(self.release), {}
        for job, step in operations:
            machine, length = self.steps[job, step].machine, self.steps[job, step].duration
            spans, earliest = busy.setdefault(machine, []), ready.get(job, 0)
            start[job, step] = at = min(
                moment
                for moment in [earliest, *(end for _, end in spans if end > earliest)]
                if all(moment + length <= begin or end <= moment for begin, end in spans)
            )
            spans.append((at, at + length))
            ready[job] = at + length
        return start

    def justified(self, operations):
        """Return the operations in the sequence of the last pass, and their starts."""
        for is_backward in (False, True):
            operations = sorted(operations, key=self.sweep(operations, is_backward).get)[::-1]
        return operations, self.sweep(operations)

    def makespan(self, start):
        return max(at + self.steps[each].duration for each, at in start.items())

    def swapped(self, sequence, front, back):
        """Put `front` behind `back`, and with it all in between that has to wait for it."""
        low, high = sequence.index(front), sequence.index(back)
        staying, carried = [], [front]
        for each in sequence[low + 1 : high]:
            machine = self.steps[each].machine
            waits = any(c[0] == each[0] or self.steps[c].machine == machine for c in carried)
            (carried if waits else staying).append(each)
        return [*sequence[:low], *staying, back, *carried, *sequence[high + 1 :]]


def neighbours(blocks):
    """The pairs of Nowicki and Smutnicki. A block that starts late has a front pair too."""
    pairs = set()
    for number, block in enumerate(blocks):
        if len(block) > 1 and block[0].start > 0:
            pairs.add(block[:2])
        if len(block) > 1 and number < len(blocks) - 1:
            pairs.add(block[-2:])
    return {(front, back) for front, back in pairs if front.job != back.job}
