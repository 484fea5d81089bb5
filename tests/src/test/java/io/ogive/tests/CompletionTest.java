package io.ogive.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionTest {
    @ParameterizedTest
    @CsvSource({
        "ogive sam, sample",
        "ogive fit --meth, --method",
        "ogive fit --method squ, squarem",
        "ogive fit pom, pom.xml"
    })
    void bashCompletesTheLastWord(String line, String expected, @TempDir Path folder) throws Exception {
        Path script = Files.writeString(
                folder.resolve("completion"), Run.ogive("completion").succeeds().out());
        String typing = "source \"$0\"; COMP_LINE=$1; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                + " _complete_ogive 2>/dev/null; echo \"${COMPREPLY[@]}\"";
        Process bash = new ProcessBuilder("bash", "-c", typing, script.toString(), line).start();
        assertEquals(expected, new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip());
    }
}
