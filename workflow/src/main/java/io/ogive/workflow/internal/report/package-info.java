/** What the text, JSON and HTML of a result say. */
package io.ogive.workflow.internal.report;
