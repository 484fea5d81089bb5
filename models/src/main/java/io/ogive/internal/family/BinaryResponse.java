package io.ogive.internal.family;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.List;

/** The sign of the latent variable: 1 above zero and 0 below. */
public record BinaryResponse(Column value) implements CategoricalResponse {
    @Override
    public boolean isBinary() {
        return true;
    }

    @Override
    public List<String> levelNames(int count, List<String> counted) {
        return List.of("0", "1");
    }

    @Override
    public String kind() {
        return "probit";
    }

    @Override
    public List<Column> inputs() {
        return List.of(value);
    }

    @Override
    public int codes() {
        return 2;
    }

    @Override
    public int classify(double[] input, double[] slots) {
        double y = Values.requireUsable(input[0]);
        if (y != 0 && y != 1) {
            throw new BadInputException("is not binary: a probit response is 0 or 1, but it is " + Values.show(y));
        }
        return (int) y;
    }

    @Override
    public String label(int code) {
        return code == 0 ? "zeros" : "ones";
    }

    @Override
    public void check(String name, long[] counts) {
        if (counts[0] == 0 || counts[1] == 0) {
            throw new BadInputException(name + " is " + (counts[0] == 0 ? 1 : 0)
                    + " in every row, but a binary response needs both outcomes");
        }
    }
}
