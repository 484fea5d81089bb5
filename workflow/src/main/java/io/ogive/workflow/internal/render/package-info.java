/** Tables and plots, drawn as text, Markdown, LaTeX, HTML and SVG. It knows no model. */
package io.ogive.workflow.internal.render;
