package io.ogive.bench.papers;

/** One experiment of a paper, rerun through the public API. */
interface Study {
    /** Its name on the command line. */
    String name();

    /** The same study with another number of samples, trials or timed runs. */
    Study repeated(int count);

    /** Runs it, and returns a section of Markdown. */
    String report();
}
