package io.ogive.input.bind;

import io.ogive.LevelEffects;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.input.formula.GroupTerms;
import io.ogive.input.value.LevelKeys;
import io.ogive.input.value.RowMask;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An equation's random and absorbed effects on a table. */
public final class BoundGroups {
    /** By the factors' names. */
    public final Map<String, LevelKeys> levels = new LinkedHashMap<>();

    private final GroupTerms terms;

    /** The slopes of each random term. */
    private final List<ModelMatrix> slopes = new ArrayList<>();

    BoundGroups(GroupTerms terms, RequiredValues required) {
        this.terms = terms;
        for (GroupTerms.Grouping factor : terms.factors()) {
            LevelKeys keys = new LevelKeys(factor, required.binder);
            // A row whose group is unknown still has a prediction.
            levels.put(factor.name(), required.predicts ? keys : required.require(keys));
        }
        terms.random.forEach(term -> slopes.add(new ModelMatrix(term.effects(), false, required)));
    }

    /** Those of some rows whose level has no effect among some of this equation's. */
    public RowMask unseen(LevelEffects effects, RowMask among) {
        RowMask unseen = new RowMask(among.size());
        Objects.requireNonNull(levels.get(effects.factor())).scan((row, key) -> {
            if (!among.contains(row) || effects.indexOf(key) >= 0) {
                unseen.exclude(row);
            }
        });
        return unseen;
    }

    /** Those of some rows in which none of this equation's effects is infinite. */
    public RowMask finite(List<LevelEffects> all, RowMask among) {
        RowMask finite = RowMask.where(among.size(), among::contains);
        for (LevelEffects effects : all) {
            if (effects.infiniteLevels().length > 0) {
                Objects.requireNonNull(levels.get(effects.factor())).scan((row, key) -> {
                    if (effects.infinity(key) != 0) {
                        finite.exclude(row);
                    }
                });
            }
        }
        return finite;
    }

    /** Call it once the rows in use are known. */
    Regressors addTo(Regressors regressors) {
        Regressors x = regressors;
        for (int t = 0; t < slopes.size(); t++) {
            GroupTerms.RandomTerm term = terms.random.get(t);
            RandomEffects effects = RandomEffects.of(term.factor().name(), keys(term.factor()));
            for (ModelMatrix.Named slope : slopes.get(t).columns()) {
                effects = effects.with(slope.name(), slope.column());
            }
            effects = term.effects().intercept() ? effects : effects.withoutIntercept();
            x = x.random(term.correlated() ? effects : effects.uncorrelated());
        }
        for (GroupTerms.Grouping factor : terms.absorbed) {
            x = x.absorb(factor.name(), keys(factor));
        }
        return x;
    }

    private LevelKeys keys(GroupTerms.Grouping factor) {
        return Objects.requireNonNull(levels.get(factor.name()));
    }
}
