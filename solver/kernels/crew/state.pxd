cdef enum:
    # What a caller needs of a person, as in `stations.py`
    SOME = 0
    HANDS = 1
    WHOLE = 2
    SETTING = 50  # per cent of a person, for a setup or a changeover
    # How far a step has come, as bits
    ARRIVED = 1
    QUEUED = 2
    TAKEN = 4
    BEGUN = 8
    STAFFED = 16
    AWAITED = 32  # by a step whose leader it is
    PASSED = 64  # its first transfer is made
    FED_EARLY = 128  # it was sent on its way before the step before it had ended
    FINISHED = 256
    # The outcomes of an offer
    STARTED = 0
    REFUSED = 1
    HOPELESS = 2


cdef struct Place:  # what goes on at a machine
    int operation, option, last, kind, person, share, habit, next_firm
    long long left, ends


cdef struct Worker:
    int load
    bint is_setting


cdef struct Step:
    int stage, lacking, behind, firm_behind, station


cdef struct Event:
    long long moment
    int item


cdef struct Tally:
    long long now, makespan, completions
    unsigned long long trace  # a hash of all stints so far
    double tardiness
    int events, pending, finished, listed, stints, arrivals
    bint has_freed
