#pragma once

namespace shoplab {

// A CPU second is no fixed amount of work: the clock rate varies, and so does the load on a core's other hardware
// thread. So a run times a fixed loop of about a microsecond now and then, and `compare` allows for the machine's pace.

/// The calling thread's samples.
struct PaceSamples {
    double sum = 0;  ///< Of loops per millisecond.
    long count = 0;
};

/// Takes a sample, unless this thread took one in the last half millisecond. `now` is the wall clock.
void sample_pace(double now);

PaceSamples pace_samples();

/// The mean of this thread's samples since `start`; 0 if there are none.
double pace_since(const PaceSamples& start);

}  // namespace shoplab
