/** The files of a fit and of a posterior, and earlier formats. */
package io.ogive.workflow.internal.store;
