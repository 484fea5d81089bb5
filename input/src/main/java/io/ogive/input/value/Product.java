package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.internal.plan.DerivedColumn;

/** A column of an interaction. */
public final class Product implements DerivedColumn {
    final Column left;
    final Column right;
    private double[] rights = {};

    public Product(Column left, Column right) {
        this.left = left;
        this.right = right;
    }

    @Override
    public long size() {
        return left.size();
    }

    @Override
    public void read(long from, int count, double[] into) {
        if (rights.length < count) {
            rights = new double[count];
        }
        left.read(from, count, into);
        right.read(from, count, rights);
        for (int i = 0; i < count; i++) {
            into[i] *= rights[i];
        }
    }

    @Override
    public boolean hasSameSources(Column rebuilt) {
        return rebuilt instanceof Product other
                && DerivedColumn.same(left, other.left)
                && DerivedColumn.same(right, other.right);
    }
}
