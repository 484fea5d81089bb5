package io.ogive.workflow.internal.render;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class EscapeTest {
    @Test
    void aNameStaysOnItsLineAndCannotSteerATerminal() {
        assertEquals(
                "a\\r\\nb\\u001b[2J\\u202ec é", Escape.line("a\r\nb" + (char) 0x1b + "[2J" + (char) 0x202e + "c é"));
    }

    @Test
    void htmlKeepsTagsAndQuotesAsText() {
        assertEquals("&lt;script a=&quot;&#39;&gt;&amp;amp;", Escape.html("<script a=\"'>&amp;"));
    }

    @Test
    void markdownKeepsCellsLinksAndEmphasisAsText() {
        assertEquals(
                "a\\|b \\\\\\| \\*c\\* !\\[d\\](e) &lt;b&gt; \\$f\\$", Escape.markdown("a|b \\| *c* ![d](e) <b> $f$"));
    }

    @Test
    void latexKeepsCommandsCommentsAndLigaturesAsText() {
        assertEquals("\\textbackslash{}input\\{x\\} a\\_b\\% \\& \\#\\$", Escape.latex("\\input{x} a_b% & #$"));
        assertEquals("\\textasciicircum{}\\textasciicircum{}5c", Escape.latex("^^5c"));
        assertEquals("{[}1] {*} a-{}-b", Escape.latex("[1] * a--b"));
    }
}
