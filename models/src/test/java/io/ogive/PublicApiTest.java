package io.ogive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Estimators;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the exported packages promise as a whole. */
class PublicApiTest {

    @Test
    void noSignatureShowsAnInternalOrForeignType() throws Exception {
        List<Class<?>> types = new ArrayList<>(publicTypesBeside(Model.class));
        types.addAll(publicTypesBeside(Kernel.class));
        assertTrue(types.containsAll(List.of(Tobit.class, Effects.Shift.class, Kernel.class)));
        for (Class<?> type : types) {
            List<String> signatures = new ArrayList<>();
            signatures.add(type.getGenericSuperclass() + Arrays.toString(type.getGenericInterfaces()));
            Stream.<Executable>concat(Arrays.stream(type.getMethods()), Arrays.stream(type.getConstructors()))
                    .forEach(member -> signatures.add(member.toGenericString()));
            for (Field field : type.getFields()) {
                assertTrue(
                        Modifier.isFinal(field.getModifiers())
                                && !field.getType().isArray(),
                        field.toString());
                signatures.add(field.toGenericString());
            }
            for (String signature : signatures) {
                assertFalse(signature.matches(".*(\\.internal\\.|io\\.ogive\\.blas|org\\.apache).*"), signature);
            }
        }
    }

    @Test
    void aResultCannotBeChanged() {
        Estimators.ofEachKind().values().forEach(model -> {
            Fit fit = model.fit();
            assertImmutable(fit);
            Stream.of(fit.parameters(), fit.derived(), fit.history()).forEach(PublicApiTest::assertUnmodifiable);
        });
        Posterior posterior = new Estimators.Rows(100, 1)
                .probit()
                .sample(Sampling.defaults().warmup(5).draws(20));
        assertImmutable(posterior);
        assertUnmodifiable(posterior.parameters());
        double first = posterior.draws("y~x1")[0][0];
        posterior.draws("y~x1")[0][0]++;
        assertEquals(first, posterior.draws("y~x1")[0][0]);
    }

    private static void assertImmutable(Result result) {
        double[] before = {result.coefficients()[0], result.standardErrors()[0], result.covariance()[0][0]};
        result.coefficients()[0]++;
        result.standardErrors()[0]++;
        result.covariance()[0][0]++;
        assertArrayEquals(
                before, new double[] {result.coefficients()[0], result.standardErrors()[0], result.covariance()[0][0]});
        Stream.of(result.names(), result.equations(), result.warnings()).forEach(PublicApiTest::assertUnmodifiable);
    }

    private static void assertUnmodifiable(List<?> list) {
        assertThrows(UnsupportedOperationException.class, list::clear);
    }

    private static List<Class<?>> publicTypesBeside(Class<?> member) throws Exception {
        Path home = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        String folder = member.getPackageName().replace('.', '/');
        List<Class<?>> types = new ArrayList<>();
        try (FileSystem jar = Files.isDirectory(home) ? null : FileSystems.newFileSystem(home);
                Stream<Path> files = Files.list(jar == null ? home.resolve(folder) : jar.getPath(folder))) {
            for (String name : files.map(file -> file.getFileName().toString()).toList()) {
                if (name.endsWith(".class")) {
                    types.add(Class.forName(member.getPackageName() + "." + name.replace(".class", "")));
                }
            }
        }
        return types.stream()
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .toList();
    }
}
