/** Equations as they are typed: their syntax, and the expansion of their terms. It sees no data. */
package io.ogive.input.formula;
