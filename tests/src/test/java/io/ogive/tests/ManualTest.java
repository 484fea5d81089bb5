package io.ogive.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands of the manual, in order, and holds the output that it quotes to what they print. */
class ManualTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Path README = ROOT.resolve("README.md");
    private static final Pattern LINK = Pattern.compile("]\\(([\\w./-]*)(?:#([^)]+))?\\)");
    private static final Pattern HEADING = Pattern.compile("^#+ (.+)$", Pattern.MULTILINE);
    private static final Pattern BLOCK = Pattern.compile("```(sh|text)\n(.*?)```", Pattern.DOTALL);
    private static final Pattern WORD = Pattern.compile("'([^']*)'|#.*|(\\S+)");

    /** These build the project or time it, so a test cannot run them. CI builds and unpacks it. */
    private static final List<String> NOT_FOR_TESTS = List.of("mvn ", "bench/", "tar ");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "README.md",
                "docs/tutorial.md",
                "docs/mixtures.md",
                "docs/tables.md",
                "docs/predictions.md",
                "docs/effects.md"
            })
    void everyCommandSucceedsAndPrintsWhatThePageQuotes(String page) throws IOException {
        String printed = "";
        for (Matcher block = BLOCK.matcher(Files.readString(ROOT.resolve(page))); block.find(); ) {
            if (block.group(1).equals("sh")) {
                printed = "";
                for (String line : block.group(2).replace("\\\n", "").lines().toList()) {
                    printed += run(line);
                }
                continue;
            }
            for (String quoted : block.group(2).lines().toList()) {
                assertTrue(quoted.equals("...") || printed.contains(quoted), quoted + "\nis not in\n" + printed);
            }
        }
    }

    private String run(String line) throws IOException {
        if (NOT_FOR_TESTS.stream().anyMatch(line::startsWith)) {
            return "";
        }
        List<String> words = new ArrayList<>();
        for (Matcher word = WORD.matcher(line); word.find(); ) {
            if (word.group(1) != null || word.group(2) != null) {
                words.add(word.group(1) != null ? word.group(1) : located(word.group(2)));
            }
        }
        assertEquals("./ogive", words.removeFirst(), line);
        int redirect = words.indexOf(">");
        String out = Run.ogive(
                        words.subList(0, redirect < 0 ? words.size() : redirect).toArray())
                .succeeds()
                .out();
        if (redirect >= 0) {
            Files.writeString(Path.of(words.get(redirect + 1)), out);
        }
        return out;
    }

    /** The shipped data are in the checkout, and a file that a command writes goes to a scratch folder. */
    private String located(String word) {
        if (word.startsWith("examples/")) {
            return ROOT.resolve(word).toString();
        }
        return word.matches("[\\w-]+\\.[a-z]+") ? folder.resolve(word).toString() : word;
    }

    @Test
    void everyLinkLeadsToAFileAndToItsHeading() throws IOException {
        for (Path page : pages()) {
            for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertTrue(Files.exists(target), page + " links to " + link.group());
                if (link.group(2) != null) {
                    assertTrue(anchors(target).contains(link.group(2)), page + " links to " + link.group());
                }
            }
        }
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        String readme = Files.readString(README);
        for (Path page : pages()) {
            assertTrue(page.equals(README) || readme.contains("(docs/" + page.getFileName() + ")"), page.toString());
        }
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(Stream.of(README), docs)
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    /** The anchors that GitHub gives a page's headings. */
    private static List<String> anchors(Path page) throws IOException {
        return HEADING.matcher(Files.readString(page))
                .results()
                .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
                .map(heading -> heading.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-'))
                .toList();
    }
}
