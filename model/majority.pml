/*
 * The core of docs/consistency.md, for Spin. model/check runs it.
 *
 * Each epoch's primary writes one stream, which begins as a copy of the history that it took. What a member holds is a prefix of
 * one stream. A stream stays readable after its primary has gone, and any step can come at any time or never: that stands for
 * delays, losses, partitions and pauses. A member that loses its data has a new identity, so here it just never acts again.
 */

#define MEMBERS 4   /* one more than the seats */
#define QUORUM 2    /* of three seats */
#define FIRST_SEATS 7
#ifndef EPOCHS
#define EPOCHS 3
#endif
#ifndef ENTRIES     /* writes and changes of seats in one run, beside the entry that opens each epoch */
#define ENTRIES 3
#endif
#define LENGTH (EPOCHS + ENTRIES)

#define UNUSED 0
#define FENCING 1
#define SERVING 2
#define OVER 3

/* An entry is its epoch and the seats from there on. With its index, that names it. */
#define ENTRY(e, seats) (16 * (e) + (seats))
#define AT(e, i) stream[LENGTH * (e) + (i)]
#define SEATS(e, n) (AT(e, (n) - 1) % 16)
#define HELD(e, m) held[MEMBERS * (e) + (m)]
#define BIT(m) (1 << (m))
#define COUNT(set) (((set) & 1) + ((set) >> 1 & 1) + ((set) >> 2 & 1) + ((set) >> 3 & 1))
#define IS_QUORUM(set, seats) (COUNT((set) & (seats)) >= QUORUM)
#define HOLDERS(e, n) ((HELD(e, 0) >= (n)) | (HELD(e, 1) >= (n)) << 1 | (HELD(e, 2) >= (n)) << 2 | (HELD(e, 3) >= (n)) << 3)
#define IS_AHEAD(a, b) (last[a] > last[b] || (last[a] == last[b] && length[a] > length[b]))

/* What each member has on disk. */
byte promise[MEMBERS], last[MEMBERS], length[MEMBERS];

/* Each epoch's candidate or primary, in its memory. "opening" is the length of the stream with the entry that opens the epoch. */
byte phase[EPOCHS], leader[EPOCHS], fenced[EPOCHS], opening[EPOCHS], written[EPOCHS], committed[EPOCHS];
byte stream[EPOCHS * LENGTH], held[EPOCHS * MEMBERS];
byte entries;

/* What clients have been told: the longest prefix that any primary has committed. */
byte toldEpoch, toldLength;

/* One read. It has seen so much of its primary's stream, when clients had been told of so much. */
byte readEpoch, readSaw, readOwed, readProbed;
bool wiped;

hidden byte x;

/* A leader that is deposed never leads that epoch again. One that crashes just takes no further step as a leader. */
inline retire(e) {
    phase[e] = OVER; leader[e] = 0; fenced[e] = 0; committed[e] = 0;
    HELD(e, 0) = 0; HELD(e, 1) = 0; HELD(e, 2) = 0; HELD(e, 3) = 0;
    if
    :: readSaw > 0 && readEpoch == e -> readEpoch = 0; readSaw = 0; readOwed = 0; readProbed = 0
    :: else
    fi
}

inline promiseTo(m, e) {
    x = promise[m];
    if
    :: x < e && (phase[x] == FENCING || phase[x] == SERVING) && leader[x] == m -> retire(x)
    :: else
    fi;
    promise[m] = (x > e -> x : e)
}

inline append(e, seats) {
    AT(e, written[e]) = ENTRY(e, seats);
    written[e]++
}

/* The member has the first n entries of the stream on disk, and the primary hears so. */
inline store(e, m, n) {
    promiseTo(m, e);
    length[m] = n;
    last[m] = AT(e, length[m] - 1) / 16;
    HELD(e, m) = (phase[e] == SERVING -> length[m] : 0)
}

#ifdef NO_FENCE
#define MAY_FOLLOW(e, m) (written[e] > 0)
#else
#define MAY_FOLLOW(e, m) (written[e] > 0 && promise[m] <= e)
#endif

#define SHARES(e, m) (length[m] <= written[e] && AT(e, length[m] - 1) / 16 == last[m])

#ifdef EARLY_CHANGE
#define MAY_CHANGE(e) (SEATS(e, written[e]) == SEATS(e, (committed[e] > opening[e] -> committed[e] : opening[e])))
#else
#define MAY_CHANGE(e) (committed[e] >= opening[e] && SEATS(e, written[e]) == SEATS(e, committed[e]))
#endif

/* All that can pass between the leader of one epoch and one member. */
proctype pair(byte e; byte m) {
end:
    do
    /* Sentinels, the bus or an operator may name any member, at any time. */
    :: d_step {
        phase[e] == UNUSED && promise[m] < e ->
        promiseTo(m, e); phase[e] = FENCING; leader[e] = m; fenced[e] = BIT(m)
    }
    :: d_step {
        phase[e] == FENCING && promise[m] < e ->
        promiseTo(m, e);
        fenced[e] = fenced[e] | BIT(m);
#ifndef OWN_HISTORY
        if
        :: IS_AHEAD(m, leader[e]) -> last[leader[e]] = last[m]; length[leader[e]] = length[m]
        :: else
        fi
#endif
    }
    /* A partial sync, by one entry. A primary's own disk takes the stream like this too. */
    :: d_step { MAY_FOLLOW(e, m) && SHARES(e, m) && length[m] < written[e] -> store(e, m, length[m] + 1) }
    /* A full sync. Its snapshot may be as old as the epoch. */
    :: d_step { MAY_FOLLOW(e, m) && !SHARES(e, m) && last[m] != e -> store(e, m, opening[e]) }
    /* A seat is vacated, or an empty one filled. */
    :: d_step {
        phase[e] == SERVING && entries < ENTRIES && MAY_CHANGE(e) &&
            (COUNT(SEATS(e, written[e])) == 3) == ((SEATS(e, written[e]) & BIT(m)) != 0) ->
        entries++;
        x = SEATS(e, written[e]);
#ifdef SWAP_SEAT
        append(e, 15 ^ BIT(m))
#else
        append(e, x ^ BIT(m))
#endif
    }
    :: d_step { readSaw > 0 && readEpoch == e && promise[m] == e && !(readProbed & BIT(m)) -> readProbed = readProbed | BIT(m) }
#ifdef SAME_IDENTITY
    /* It loses its disk, catches up with this primary, and goes on in its seat. */
    :: d_step {
        !wiped && phase[e] == SERVING && leader[e] != m ->
        wiped = true; promiseTo(m, EPOCHS); promise[m] = 0; store(e, m, written[e])
    }
#endif
    od
}

/* What the leader of one epoch does by itself. */
proctype lead(byte e) {
end:
    do
    /* The quorum is of the seats in the history that it has taken. */
    :: d_step {
        phase[e] == FENCING && IS_QUORUM(fenced[e], SEATS(last[leader[e]], length[leader[e]])) ->
        for (x : 0 .. length[leader[e]] - 1) { AT(e, x) = AT(last[leader[e]], x) };
        written[e] = length[leader[e]];
        x = SEATS(e, written[e]);
        append(e, x);
        opening[e] = written[e]; phase[e] = SERVING; fenced[e] = 0
    }
    :: d_step { phase[e] == SERVING && entries < ENTRIES -> entries++; x = SEATS(e, written[e]); append(e, x) }
    /* Nothing is committed before the opening entry is. Replies that have waited for it leave. */
    :: d_step {
        phase[e] == SERVING && committed[e] < written[e] &&
            IS_QUORUM(HOLDERS(e, (committed[e] < opening[e] -> opening[e] : committed[e] + 1)), SEATS(e, written[e])) ->
        committed[e] = (committed[e] < opening[e] -> opening[e] : committed[e] + 1);
        /* No acknowledged write is lost: of any two committed histories, one contains the other. */
        x = (committed[e] < toldLength -> committed[e] : toldLength);
        assert(AT(e, x - 1) == AT(toldEpoch, x - 1));
        if
        :: committed[e] > toldLength -> toldEpoch = e; toldLength = committed[e]
        :: else
        fi
    }
#ifdef READS
    :: d_step { phase[e] == SERVING && readSaw == 0 -> readEpoch = e; readSaw = written[e]; readOwed = toldLength }
    :: d_step {
#ifdef NO_PROBE
        readSaw > 0 && readEpoch == e && committed[e] >= readSaw ->
#else
        readSaw > 0 && readEpoch == e && committed[e] >= readSaw && IS_QUORUM(readProbed, SEATS(e, written[e])) ->
#endif
        /* No read is stale: it has seen all that was acknowledged before it began. */
        assert(readSaw >= readOwed);
        readEpoch = 0; readSaw = 0; readOwed = 0; readProbed = 0
    }
#endif
    od
}

/* The first member leads epoch 0, whose opening entry all have. */
init {
    byte e, m;
    atomic {
        append(0, FIRST_SEATS);
        phase[0] = SERVING; opening[0] = 1; committed[0] = 1; toldLength = 1;
        for (m : 0 .. MEMBERS - 1) { length[m] = 1 };
        for (e : 0 .. EPOCHS - 1) {
            run lead(e);
            for (m : 0 .. MEMBERS - 1) { run pair(e, m) }
        }
    }
}
