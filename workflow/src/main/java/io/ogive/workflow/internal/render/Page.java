package io.ogive.workflow.internal.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** One HTML file that needs no other. It takes only plain text, grids and figures, so nothing reaches it unescaped. */
public final class Page {
    /** How a notice is coloured. */
    public enum Tone {
        GOOD,
        WARNING,
        BAD
    }

    private final String title;
    private final StringBuilder body = new StringBuilder();

    public Page(String title, String subtitle) {
        this.title = title;
        element("h1", "", title);
        element("p", "note", subtitle);
    }

    public Page code(List<String> lines) {
        lines.forEach(line -> element("pre", "", line));
        return this;
    }

    public Page notice(Tone tone, String text) {
        return element("p", "notice " + tone.name().toLowerCase(Locale.ROOT), text);
    }

    public Page heading(String text) {
        return element("h2", "", text);
    }

    public Page facts(List<String> lines) {
        body.append("<ul class='facts'>\n");
        lines.forEach(line -> element("li", "", line));
        body.append("</ul>\n");
        return this;
    }

    public Page note(String text) {
        return text.isEmpty() ? this : element("p", "note", text);
    }

    public Page legend(List<String> series) {
        body.append(Figure.legend(series));
        return this;
    }

    public Page table(Grid grid) {
        body.append(HtmlGrid.of(grid));
        return this;
    }

    /**
     * Figures in two columns, under a heading and a note. A section with one figure shares its row with the next such.
     */
    public Page section(String heading, String note, List<Figure> figures) {
        body.append(figures.size() <= 1 ? "<section class='half'>\n" : "<section>\n");
        heading(heading).note(note).figures(figures);
        body.append("</section>\n");
        return this;
    }

    /** A table that stays closed until its summary is clicked. */
    public Page folded(String summary, Grid grid) {
        body.append("<details>\n");
        element("summary", "", summary).table(grid);
        body.append("</details>\n");
        return this;
    }

    /** A figure that may take the whole width. */
    public Page figure(Figure figure) {
        body.append(figure.html());
        return this;
    }

    public Page figures(List<Figure> figures) {
        body.append("<div class='figures'>\n");
        figures.forEach(figure -> body.append(figure.html()));
        body.append("</div>\n");
        return this;
    }

    /** The page, which is also well-formed XML. Its policy forbids scripts and every request. */
    public String html() {
        try (InputStream style = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
            return "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'/>\n"
                    + "<meta http-equiv='Content-Security-Policy'"
                    + " content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n"
                    + "<meta name='viewport' content='width=device-width, initial-scale=1'/>\n"
                    + "<title>" + Escape.html(title) + "</title>\n<style>\n" + new String(style.readAllBytes(), UTF_8)
                    + "</style>\n</head>\n<body>\n<main>\n" + body + "</main>\n</body>\n</html>\n";
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private Page element(String tag, String style, String text) {
        body.append("<" + tag + (style.isEmpty() ? "" : " class='" + style + "'") + ">" + Escape.html(text) + "</" + tag
                + ">\n");
        return this;
    }
}
