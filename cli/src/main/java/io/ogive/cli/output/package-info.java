/** The console, and the files that options ask for. */
package io.ogive.cli.output;
