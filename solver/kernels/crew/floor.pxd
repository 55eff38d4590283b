cimport cython

from solver.kernels.crew.bits cimport Word
from solver.kernels.crew.state cimport Event, Place, Step, Tally, Worker
from solver.kernels.timing cimport Timing


@cython.final
cdef class Floor:
    cdef Timing timing
    cdef int size, machines, people, calendars, callers
    cdef int person_words, machine_words, caller_words
    cdef bint has_changeovers
    cdef public bint by_arrival
    cdef int[::1] job_successor, job_offsets, user_offsets, users, place
    cdef int[::1] machine_calendar, person_calendar, setters, runners, attention
    cdef int[::1] tool_offsets, tools, tool_counts, is_running, at_work, demand
    cdef int[::1] option_station, operation_station
    cdef long long[::1] setup, first_changeover, machine_free, release, promised
    cdef double[::1] promise_weight
    cdef Word[:, ::1] teams, station_machines, by_machine, by_person

    cdef int* option_genes
    cdef int* turn
    cdef int* ties
    cdef int* habit_offsets
    cdef int* habits
    cdef int* moments
    cdef int[::1] by_rank, identity, scratch, candidates, cursors, carrier
    cdef long long[::1] rank, keys

    cdef long long[::1] state, first_state
    cdef Tally* tally
    cdef Place* places
    cdef Worker* workers
    cdef Step* steps
    cdef Event* events
    cdef long long* job_ready
    cdef long long* until
    cdef long long* delivered
    cdef int* is_open
    cdef int* spare_tools
    cdef int* first
    cdef int* team
    cdef int* need
    cdef Word* available
    cdef Word* idle
    cdef Word* waiting
    cdef Word* touched

    cdef readonly long long[::1] arrival, start, end
    cdef readonly int[::1] option, person, sequence
    cdef long long[:, ::1] log

    cdef void begin(self, int[::1] genes) noexcept nogil
    cdef bint run(self, long long until, double limit) noexcept nogil
    cdef void keep(self, long long* copy) noexcept nogil
    cdef void return_to(self, long long* copy) noexcept nogil
    cdef inline void _push(self, long long moment, int item) noexcept nogil
    cdef inline int _pop(self) noexcept nogil
    cdef void _turn_calendar(self, int calendar) noexcept nogil
    cdef inline void _note_person(self, int person) noexcept nogil
    cdef inline void _touch(self, Word* callers) noexcept nogil
    cdef void _touch_all(self) noexcept nogil
    cdef void _send(self, int operation, long long ready) noexcept nogil
    cdef void _arrive(self, int operation) noexcept nogil
    cdef void _enqueue(self, int operation) noexcept nogil
    cdef inline long long _rank(self, int operation) noexcept nogil
    cdef void _call_next_firm(self, int machine, int operation) noexcept nogil
    cdef void _end_stint(self, int machine) noexcept nogil
    cdef void _finish(self, int operation) noexcept nogil
    cdef void _note_begun(self, int operation, int option) noexcept nogil
    cdef void _serve(self) noexcept nogil
    cdef int _list_candidates(self) noexcept nogil
    cdef inline bint _has_a_chance(self, int caller) noexcept nogil
    cdef inline long long _key(self, int caller, int operation) noexcept nogil
    cdef inline bint _may_begin(self, int operation) noexcept nogil
    cdef inline bint _is_next(self, int operation, int machine) noexcept nogil
    cdef inline long long _changeover(self, int option) noexcept nogil
    cdef int _offer(self, int operation) noexcept nogil
    cdef bint _waits_for_quicker(self, int operation, long long length) noexcept nogil
    cdef void _take(self, int operation, int option) noexcept nogil
    cdef inline void _pass_what_is_done(self, int machine) noexcept nogil
    cdef inline int _team(self, int option, int kind) noexcept nogil
    cdef inline bint _has_someone(self, int option, int kind) noexcept nogil
    cdef bint _work(self, int machine) noexcept nogil
    cdef inline int _need(self, int option, int kind) noexcept nogil
    cdef int _choose(self, int machine, int usual) noexcept nogil
    cdef bint _is_stuck(self) noexcept nogil
    cdef inline void _dequeue(self, int operation) noexcept nogil
    cdef void _fill_load(self, int machine) noexcept nogil
    cdef int _best_rider(self, int machine, long long room) noexcept nogil
    cdef long long _run_at_hand(self, int machine) noexcept nogil
    cdef void _pass_pieces_on(self, int machine, long long length) noexcept nogil
    cdef inline bint _lasts(self, int option, int kind, int calendar) noexcept nogil
