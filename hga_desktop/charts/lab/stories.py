"""Puts chapters together, for an individual of a run and for chromosomes that were typed."""

from collections.abc import Collection

from hga_desktop.charts.lab.decoding import decoding_chapters, schedule_slide
from hga_desktop.charts.lab.graph import graph_chapter
from hga_desktop.charts.lab.mating import chromosome_slide, crossover_chapter, mating_chapters
from hga_desktop.charts.lab.searching import EVERY_NEIGHBOUR, SEARCH, path_chapter, swaps_chapter
from hga_desktop.charts.lab.slides import Chapter
from solver import Exercise, Trace
from solver.lab import Chromosome, Life, Origin
from solver.model import counted, show_time

METHOD = "\n\n".join(
    (
        "In a job shop, each job visits some machines in a fixed sequence, and a machine does one "
        "operation at a time. The makespan is the time at which the last job is finished, and the "
        "aim is to make it short.",
        "Classic HGA is a hybrid genetic algorithm: it breeds schedules, and improves each by "
        "local search. It comes from a paper by Bin Cai, Shilong Wang and Haibo Hu, “An Effective "
        "Hybrid Genetic Algorithm for Job Shop Scheduling Problem”. The Lab uses its steps:",
        "Step 1. Choose the parameters.",
        "Step 2. Make a random population, and decode each chromosome into a schedule.",
        "Step 3. Repeat steps 4 to 11 for each generation.",
        "Step 4. Copy the best individual, the elite, into the new population.",
        "Step 5. Repeat steps 6 to 9 until the new population is full.",
        "Step 6. Draw two parents.",
        "Step 7. With the chance Pc, go to step 8, and otherwise to step 9.",
        "Step 8. Cross the parents N times, and take the best of the 2N offspring.",
        "Step 9. Mutate each parent N times, and take the best of the 2N offspring.",
        "Step 10. Improve every individual by local search.",
        "Step 11. The new population replaces the old one.",
    )
)
_RANDOM = """\
The first population is random: each chromosome lists every job once for each of its operations, \
shuffled. Each is decoded to learn its makespan, and there is no local search yet."""
_ELITE = """\
The best individual of a generation, the elite, is copied into the next. So the best makespan \
never gets worse. Like every child, the copy then gets the local search."""
_RESULT = """\
Once every row has its individual, the new population replaces the old one, and the next \
generation begins. The run ends after MAX_GEN generations."""
_TYPED = """\
A chromosome names each job once for each of its operations. The first 2 stands for operation \
2.1, the next 2 for 2.2, and so on.

Type one above, or drag a gene to another place, which is what a mutation does. Many chromosomes \
give the same schedule.

The chapters that follow show how this schedule came about."""


def life_story(trace: Trace, life: Life) -> list[Chapter]:
    makespan, rate = show_time(life.makespan), trace.kept[life.generation].crossover_rate
    if life.decoding and rate is None:
        caption = f"This random chromosome will decode to makespan {makespan}."
        born = chromosome_slide("Chromosome", caption, life.decoding.passes[0].chromosome)
        first = Chapter.of("Step 2: a random chromosome", _RANDOM, born)
        return [first, *decoding_chapters(life.decoding)]
    start = life.local_search[0]
    if life.decoding and rate is not None:
        mates = [trace.life(life.generation - 1, row) for row in life.parent_rows]
        birth = [*mating_chapters(life, mates, rate), *decoding_chapters(life.decoding)]
    else:
        caption = (
            f"With makespan {show_time(start.schedule.makespan)}, this was the best of generation "
            f"{life.generation - 1:,}."
        )
        elite = schedule_slide("The elite", caption, start.schedule)
        birth = [Chapter.of("Step 4: the elite", _ELITE, elite)]
    parents = " and ".join(map(show_time, life.parent_makespans))
    caption = (
        f"This individual enters generation {life.generation:,} with makespan {makespan}. "
        + f"Its parents had {parents}. " * (life.origin != Origin.ELITE)
        + f"The local search began at {show_time(start.schedule.makespan)}, and kept "
        + f"{counted(len(life.local_search) - 1, 'swap')}."
    )
    return [
        *birth,
        path_chapter("Step 10: critical path, blocks", start),
        swaps_chapter(
            "Step 10: local search", SEARCH, life.local_search, trace.local_iterations - 1
        ),
        Chapter.of(
            "Step 11: the new individual",
            _RESULT,
            schedule_slide("Chromosome", caption, life.schedule),
        ),
    ]


def exercise_story(
    exercise: Exercise, chromosome: Chromosome, mate: Chromosome, first_set: Collection[int]
) -> list[Chapter]:
    """Without a `mate`, there is no crossover."""
    decoding, stand = exercise.decoding(chromosome), exercise.neighbourhood(chromosome)
    first, _, last = decoding.passes
    caption = f"Read gene by gene, this chromosome gives makespan {show_time(first.makespan)}."
    if last.makespan < first.makespan:
        caption += f" Shifting right and left shortens that to {show_time(last.makespan)}."
    title = f"Makespan {show_time(last.makespan)}"
    children = exercise.crossover(chromosome, mate, first_set) if mate else ()
    return [
        Chapter.of("Its schedule", _TYPED, schedule_slide(title, caption, last, shows_genes=False)),
        *decoding_chapters(decoding),
        path_chapter("Critical path, blocks", stand),
        swaps_chapter("Its neighbours", EVERY_NEIGHBOUR, [stand], None),
        graph_chapter(stand),
        *(
            crossover_chapter(f"Crossover (SPX): child {at}", (chromosome, mate), child)
            for at, child in enumerate(children, 1)
        ),
    ]
