/** The reader of Stata's dta files. */
package io.ogive.input.file.stata;
