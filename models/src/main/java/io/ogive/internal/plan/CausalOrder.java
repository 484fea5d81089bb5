package io.ogive.internal.plan;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Which equations of a system use each other's responses. The likelihood takes each equation's right side, limits and
 * condition as given, which is right only if some order puts every response after those that it uses.
 *
 * @param names those of the equations
 */
public record CausalOrder(List<String> names, Uses uses) {
    /** The edges of the graph. */
    public interface Uses {
        /** How an equation uses the response of another, in words such as "y has d among its terms", if it does. */
        Optional<String> of(int equation, int cause);
    }

    public void refuseCycles() {
        for (int start = 0; start < names.size(); start++) {
            follow(new ArrayList<>(List.of(start)), new boolean[names.size()]);
        }
    }

    /** Refuses an equation that uses the response of a later one, since its sequential factor would not be a density. */
    public void requireInOrder() {
        for (int later = 1; later < names.size(); later++) {
            for (int equation = 0; equation < later; equation++) {
                Optional<String> use = uses.of(equation, later);
                if (use.isPresent()) {
                    throw new BadInputException("the sequential estimator takes the equations in order, but "
                            + use.get() + "; put " + names.get(later) + " first");
                }
            }
        }
    }

    /** Refuses any use: a pair that lacked the response that is used would take it to be unrelated to its errors. */
    public void requireNoUses() {
        for (int equation = 0; equation < names.size(); equation++) {
            for (int cause = 0; cause < names.size(); cause++) {
                Optional<String> use = cause == equation ? Optional.empty() : uses.of(equation, cause);
                if (use.isPresent()) {
                    throw refusePairs(use.get());
                }
            }
        }
    }

    public static BadInputException refusePairs(String use) {
        return new BadInputException("method pairwise needs rows and regressors that are unrelated to every error, but "
                + use + "; use the method auto");
    }

    /** Searches depth first from the end of a path for a way back to its start. */
    private void follow(List<Integer> path, boolean[] visited) {
        for (int cause = 0; cause < names.size(); cause++) {
            if (cause != path.getLast()
                    && !visited[cause]
                    && uses.of(path.getLast(), cause).isPresent()) {
                path.add(cause);
                if (cause == path.getFirst()) {
                    throw cycle(path);
                }
                visited[cause] = true;
                follow(path, visited);
                path.removeLast();
            }
        }
    }

    private BadInputException cycle(List<Integer> path) {
        List<String> edges = IntStream.range(1, path.size())
                .mapToObj(i -> uses.of(path.get(i - 1), path.get(i)).orElseThrow())
                .toList();
        return new BadInputException("the equations form a cycle, "
                + String.join(" -> ", path.stream().map(names::get).toList()) + ": " + String.join("; ", edges)
                + ". Responses that explain each other have no likelihood here, so remove one of these uses");
    }
}
