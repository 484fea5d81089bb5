/** How numbers, names and whole files are written, as text, CSV or JSON. */
package io.ogive.workflow.internal.format;
