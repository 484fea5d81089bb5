package io.ogive.tests;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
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
import java.util.ArrayList;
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
    private static final Pattern KERNEL = Pattern.compile("^io\\.ogive\\.kernel\\.internal\\.(\\w+)");
    private static final Pattern INTERNAL = Pattern.compile("^io\\.ogive\\.internal\\.(\\w+)");
    private static final Pattern INPUT = Pattern.compile("^io\\.ogive\\.input\\.(\\w+)");
    private static final Pattern WORKFLOW = Pattern.compile("^io\\.ogive\\.workflow\\.internal\\.(\\w+)");
    private static final Pattern OURS = Pattern.compile("^io\\.ogive(?:\\.(\\w+)|$)");

    private static final ArchRule SILENT = noClasses()
            .that()
            .resideOutsideOfPackage("io.ogive.cli..")
            .and()
            .doNotHaveFullyQualifiedName("io.ogive.spark.FitParquet")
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
                new Layers(levels(page, "Inside `kernel`"), type -> subpackage(KERNEL, type)),
                new Layers(levels(page, "Inside `models`"), type -> subpackage(INTERNAL, type)),
                new Layers(levels(page, "Inside `input`"), type -> subpackage(INPUT, type)),
                new Layers(levels(page, "Inside `workflow`"), type -> subpackage(WORKFLOW, type)));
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
            assertEquals(table.levels().keySet(), found);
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

    @Test
    void thePackagesOfFileReadersAndOfTheCommandLineHaveNoCycle() {
        slices().matching("io.ogive.input.file.(*)..")
                .should()
                .notDependOnEachOther()
                .check(code);
        slices().matching("io.ogive.(cli.*)..").should().beFreeOfCycles().check(code);
    }

    @Test
    void theCommandLineAndSparkReachInputOnlyThroughItsUpperPackages() {
        noClasses()
                .that()
                .resideInAnyPackage("io.ogive.cli..", "io.ogive.spark..", "io.ogive.workflow..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.ogive.input.formula..",
                        "io.ogive.input.value..",
                        "io.ogive.input.bind..",
                        "io.ogive.input.table..")
                .check(code);
    }

    @Test
    void thePublicWorkflowShowsNoInternalType() {
        List<String> leaks = code.stream()
                .filter(type -> type.getPackageName().equals("io.ogive.workflow")
                        && type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(JavaClass::getName)
                .filter(name -> name.contains(".internal.") || name.startsWith("io.ogive.input."))
                .toList();
        assertEquals(List.of(), leaks);
    }

    @Test
    void noTwoClassesShareAName() {
        Map<String, JavaClass> seen = new HashMap<>();
        for (JavaClass type : code) {
            if (type.isTopLevelClass() && !type.getName().endsWith("-info")) {
                assertNull(seen.put(type.getSimpleName(), type), type::getName);
            }
        }
        assertTrue(seen.containsKey("OgiveModel"));
    }

    /** A search of the source finds the usual ways to take a name or a warning apart, and cannot find every way. */
    @Test
    void onlyTheEdgeParsesNamesAndWarnings() throws IOException {
        Pattern parsing = Pattern.compile(
                "\\.(startsWith|endsWith|contains|indexOf|lastIndexOf|matches|split)\\([^;\"]*\"(~\"|(sigma|rho|cut|lambda|het)\\\\*\\(|share\\\\*\\[)"
                        + "|(\\bwarning|\\.message\\(\\))\\.(startsWith|endsWith|contains|indexOf|matches)\\(");
        assertTrue(parsing.matcher("name.startsWith(\"rho(\")").find());
        assertTrue(parsing.matcher("name.startsWith(equation + \"~\")").find());
        assertTrue(
                parsing.matcher("anyMatch(warning -> warning.contains(text))").find());
        // The readers of names, of restrictions and of a table's --keep, and the command that tells an equation from a
        // file's name.
        Set<String> edge =
                Set.of("ParameterNames.java", "ParameterScanner.java", "RowChoice.java", "SimulateCommand.java");
        List<Path> offenders = new ArrayList<>();
        for (String module : tables.getFirst().levels().keySet()) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    if (!edge.contains(file.getFileName().toString())
                            && parsing.matcher(Files.readString(file)).find()) {
                        offenders.add(file);
                    }
                }
            }
        }
        assertEquals(List.of(), offenders);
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
                .haveNameNotMatching("io\\.ogive\\.kernel\\.internal\\.simd\\.Vector(Float|Matrix)?Loops(\\$.*)?")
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
