"""The names under which people keep each column."""

import re
import unicodedata
from functools import lru_cache

from solver.reading.times import UNITS

# For each role: the names that leave no doubt, then those that give way to them.
_NAMES = {
    "job": (
        "job, jobs",
        "order, orders, work order, workorder, wo, production order, shop order, manufacturing "
        "order, mo, sales order, customer order, job order, part, product, item, routing, lot, "
        "batch, workpiece, project, auftrag, auftrags, auftragsnummer, fertigungsauftrag, teil, "
        "commande, ordre, piece, pedido, orden, trabajo, pieza, ordem, commessa, ordine, zlecenie, "
        "заказ, работа, деталь, 工件, 订单, 作业, ジョブ, "
        "iş, iş emri, sipariş, parça",
    ),
    "machine": (
        "machine, machines",
        "work centre, work center, workcentre, workcenter, wc, resource, station, workstation, "
        "work station, equipment, mach, mc, processor, maschine, arbeitsplatz, ressource, poste, "
        "poste de travail, maquina, recurso, macchina, maszyna, станок, машина, 机器, 设备, 機械, "
        "makine, makina, tezgah",
    ),
    "duration": (
        "duration, durations, processing time, processing times, process time, proc time",
        "time, times, run time, runtime, operation time, op time, task time, cycle time, "
        "machining time, machine time, work time, processing, standard time, std time, run, dur, "
        "pt, operation duration, task duration, dauer, zeit, bearbeitungszeit, duree, temps, "
        "duracion, tiempo, duracao, tempo, durata, czas, время, длительность, 时间, 加工时间, "
        "時間, süre, işlem süresi, 工时",
    ),
    "step": (
        "step, steps, sequence, seq, operation sequence, op sequence, op seq, operation seq, "
        "step order, operation order, sequence order, routing step, job step, process step",
        "operation, operations, op, oper, task, stage, position, pos, schritt, arbeitsgang, "
        "vorgang, reihenfolge, folge, etape, paso, operacion, secuencia, etapa, operacao, fase, "
        "operazione, operacja, шаг, операция, 工序, 工程",
    ),
    "release": (
        "release, release time, release date, released, release at",
        "ready, ready time, arrival, arrival time, earliest start, earliest start time, "
        "not before, freigabe",
    ),
    "available": ("machine available from, machine available, machine ready", ""),
    "start": ("start, start time, starts", "begin"),
    "end": ("end, end time, ends", "finish, finish time"),
}
_FILLERS = {"id", "no", "nr", "num", "number", "name", "code", "index", "idx", "in", "n", "ref"}


def _words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header.replace("º", " "))
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


_MEANINGS = {
    "".join(_words(name)): (role, doubt)
    for role, groups in _NAMES.items()
    for doubt, names in enumerate(groups)
    for name in names.split(", ")
    if name
}
_MEANINGS |= {
    name + filler: sense
    for name, sense in _MEANINGS.items()
    for filler in ("id", "no", "nr", "name", "number")
}


def key_of(header: str) -> str:
    """A header without its case, accents, punctuation, unit and words such as “No.”."""
    words = _words(re.sub(r"\(.*?\)|\[.*?\]", " ", header[:100]))
    return "".join(word for word in words if word not in _FILLERS and word not in UNITS)


@lru_cache(maxsize=1024)
def meaning(header: str) -> tuple[str, int] | None:
    """A header's role, and 0 if the name leaves no doubt or 1 if it might."""
    key = key_of(header)
    if not key and unit_of(header):
        return "duration", 1
    return _MEANINGS.get(key)


def unit_of(header: str) -> str | None:
    return next((UNITS[word] for word in _words(header[:100]) if word in UNITS), None)
