/** The records and the wording that all of the module shares. They use none of its other packages. */
package io.ogive.input;
