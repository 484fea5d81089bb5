/** One class for each verb, and the parsing of their arguments. */
package io.ogive.cli.command;
