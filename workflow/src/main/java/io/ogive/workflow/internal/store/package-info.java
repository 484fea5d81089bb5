/** The model file, and its earlier formats. */
package io.ogive.workflow.internal.store;
