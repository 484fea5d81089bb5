package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.Response;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** What every model on packed rows has in common. */
public abstract class PackedProblem implements Problem {
    public final PackedData data;
    private final LatentParameters parameters;

    PackedProblem(PackedData data) {
        if (data.layout.size == 0) {
            throw new BadInputException(data.design(0).name() + " has no parameters to estimate");
        }
        this.data = data;
        parameters = new LatentParameters(data);
    }

    static Problem of(PackedData data) {
        boolean duration = data.design(0).response().scale() == Response.Scale.DURATION;
        return duration ? new DurationProblem(data) : new LatentProblem(data);
    }

    @Override
    public final LatentParameters parameterization() {
        return parameters;
    }

    @Override
    public final double[] startAt(double[] values) {
        return parameters.internal(values, start());
    }

    @Override
    public final SampleDesign sampleDesign() {
        return new SampleDesign(data.observations(), data.spec.samplingWeights(), data.dataset.clusters());
    }

    @Override
    public final List<EquationSummary> equations() {
        return data.dataset.designs().stream().map(Design::summary).toList();
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (Design design : data.dataset.designs()) {
            for (String term : design.dropped()) {
                warnings.add(design.name() + "~" + term + " is collinear with other columns, and was dropped");
            }
        }
        if (!data.spec.samplingWeights() && !data.dataset.weights().whole()) {
            warnings.add("some frequency weights are not whole numbers; if they are sampling weights, say so,"
                    + " or the standard errors will be wrong");
        }
        return warnings;
    }

    @Override
    public final Backend backend() {
        return data.backend();
    }
}
