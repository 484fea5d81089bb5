package io.ogive.internal.grouped;

import io.ogive.LevelEffects;
import io.ogive.Warning;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.kernel.BadInputException;
import java.util.List;

final class LaplaceLikelihood extends IntegratedLikelihood {
    LaplaceLikelihood(RandomDesign d, PackedProblem p) {
        super(d, p);
        throw new BadInputException("crossed");
    }

    @Override
    String description() {
        return "";
    }

    @Override
    List<LevelEffects> effects(double[] t) {
        return List.of();
    }

    @Override
    double independent() {
        return 0;
    }

    @Override
    List<Warning> warnings() {
        return List.of();
    }

    @Override
    public Evaluation evaluate(double[] t, Curvature c) {
        return Evaluation.INFEASIBLE;
    }

    @Override
    public boolean offers(Curvature c) {
        return false;
    }
}
