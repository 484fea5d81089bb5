package io.ogive.tests;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import io.ogive.Equation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the compiled classes to docs/architecture.md, whose tables give the levels. */
class ArchitectureTest {
    private static final Path PAGE = Path.of("../docs/architecture.md");
    private static final Pattern ROW = Pattern.compile("^\\| (\\d+) \\| `(\\w+)` \\|", Pattern.MULTILINE);
    private static final Pattern INTERNAL = Pattern.compile("^io\\.ogive\\.internal\\.(\\w+)");
    private static final Pattern INPUT = Pattern.compile("^io\\.ogive\\.input\\.(\\w+)");
    private static final Pattern OURS = Pattern.compile("^io\\.ogive(?:\\.(\\w+)|$)");

    private static final ArchRule SILENT = noClasses()
            .that()
            .resideOutsideOfPackage("io.ogive.cli..")
            .should(ACCESS_STANDARD_STREAMS)
            .orShould()
            .dependOnClassesThat()
            .haveNameMatching("java\\.lang\\.IO|java\\.io\\.Console");

    private static JavaClasses code;
    private static List<Layers> tables;

    /** One table of the page, and the way to find a class's row in it. */
    private record Layers(Map<String, Integer> levels, Function<JavaClass, Optional<String>> layer) {}

    @BeforeAll
    static void read() throws IOException {
        // The rules need only the names of other libraries' classes, and reading those takes seconds.
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        code = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("io.ogive");
        String page = Files.readString(PAGE);
        tables = List.of(
                new Layers(levels(page, "Modules"), ArchitectureTest::module),
                new Layers(levels(page, "Inside `models`"), type -> subpackage(INTERNAL, type)),
                new Layers(levels(page, "Inside `input`"), type -> subpackage(INPUT, type)));
    }

    private static Map<String, Integer> levels(String page, String heading) {
        String section = page.substring(page.indexOf("## " + heading)).split("\n## ", 2)[0];
        return ROW.matcher(section).results().collect(toMap(row -> row.group(2), row -> Integer.valueOf(row.group(1))));
    }

    @Test
    void thePageListsEveryModuleAndPackage() {
        for (Layers table : tables) {
            Set<String> found = code.stream()
                    .flatMap(type -> table.layer().apply(type).stream())
                    .collect(toSet());
            // Spark's classes are not on this class path.
            assertEquals(
                    table.levels().keySet().stream()
                            .filter(name -> !name.equals("spark"))
                            .collect(toSet()),
                    found);
        }
    }

    @Test
    void aModuleOrPackageUsesOnlyLowerOnes() {
        tables.forEach(table -> ordered(table.layer(), table.levels()).check(code));
    }

    @Test
    void theSharedClassesOfInputUseNoneOfItsPackages() {
        noClasses()
                .that()
                .resideInAPackage("io.ogive.input")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.ogive.input.*")
                .check(code);
    }

    /** By the sources' names, since Spark's classes are not on this class path. */
    @Test
    void noTwoClassesShareAName() throws IOException {
        Map<String, Path> seen = new HashMap<>();
        for (String module : tables.getFirst().levels().keySet()) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    String name = file.getFileName().toString();
                    assertNull(name.endsWith("-info.java") ? null : seen.put(name, file), file::toString);
                }
            }
        }
        assertTrue(seen.containsKey("OgiveModel.java"));
    }

    @Test
    void algorithmsNeverSeeBlocks() {
        noClasses()
                .that()
                .resideInAnyPackage("io.ogive.internal.optimize..", "io.ogive.internal.inference..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.ogive.internal.data..", "io.ogive.internal.pass..", "java.lang.foreign..")
                .check(code);
    }

    @Test
    void thePublicClassesTouchNoPassOrAlgorithm() {
        noClasses()
                .that()
                .resideInAPackage("io.ogive")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.ogive.internal.pass..", "io.ogive.internal.optimize..")
                .check(code);
    }

    @Test
    void anEquationOnlyDescribesItsData() {
        noClasses()
                .that()
                .areAssignableTo(Equation.class)
                .should()
                .dependOnClassesThat(resideInAPackage("io.ogive..internal..")
                        .and(not(resideInAPackage("io.ogive.internal.data"))
                                .and(not(resideInAPackage("io.ogive.internal.family")))))
                .check(code);
    }

    @Test
    void onlyTheVectorLoopsUseTheVectorApi() {
        noClasses()
                .that()
                .haveNameNotMatching("io\\.ogive\\.kernel\\.internal\\.Vector(Float)?Loops(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector..")
                .check(code);
    }

    @Test
    void onlyTheCommandLinePrints() {
        SILENT.check(code);
    }

    @Test
    void aBrokenRuleIsNoticed() {
        for (Layers table : tables) {
            Map<String, Integer> upsideDown =
                    table.levels().entrySet().stream().collect(toMap(Map.Entry::getKey, row -> -row.getValue()));
            assertTrue(ordered(table.layer(), upsideDown).evaluate(code).hasViolation());
        }
        assertTrue(SILENT.evaluate(new ClassFileImporter().importClasses(Printing.class))
                .hasViolation());
    }

    static final class Printing {
        void print() {
            System.out.println("a line");
        }
    }

    /** A class of one layer may use another layer only if that has a lower level. */
    private static ArchRule ordered(Function<JavaClass, Optional<String>> layer, Map<String, Integer> level) {
        return classes().should(new ArchCondition<JavaClass>("use only lower levels of " + PAGE.getFileName()) {
            @Override
            public void check(JavaClass type, ConditionEvents events) {
                Optional<String> from = layer.apply(type).filter(level::containsKey);
                for (Dependency use : type.getDirectDependenciesFromSelf()) {
                    Optional<String> to = layer.apply(use.getTargetClass()).filter(level::containsKey);
                    if (from.isPresent()
                            && to.isPresent()
                            && !from.equals(to)
                            && level.get(to.get()) >= level.get(from.get())) {
                        events.add(SimpleConditionEvent.violated(use, use.getDescription()));
                    }
                }
            }
        });
    }

    private static Optional<String> module(JavaClass type) {
        return OURS.matcher(type.getPackageName()).results().findFirst().map(name -> switch (name.group(1)) {
            case null -> "models";
            case "internal" -> "models";
            case "blas" -> "native";
            default -> name.group(1);
        });
    }

    private static Optional<String> subpackage(Pattern parent, JavaClass type) {
        return parent.matcher(type.getPackageName()).results().findFirst().map(name -> name.group(1));
    }
}
