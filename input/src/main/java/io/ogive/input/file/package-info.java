/** What the readers of all formats share: the bytes of a file, its header, and its rows of typed values. */
package io.ogive.input.file;
