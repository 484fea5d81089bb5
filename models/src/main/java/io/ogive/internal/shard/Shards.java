package io.ogive.internal.shard;

import io.ogive.Model;
import java.io.Serializable;
import java.lang.ref.Cleaner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of one table that one machine has packed. A copy is empty, and so is one that has been closed. */
public final class Shards implements Serializable, AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();

    private transient @Nullable Map<Integer, Slot> slots;

    /** Its lock keeps a part from being packed twice at once, or freed while a task reads it. */
    private static final class Slot {
        @Nullable
        Shard shard;

        boolean closed;
    }

    /** Work on one packed part, which travels to its machine. Its result is serialisable, and not null. */
    interface Work<T> extends Serializable {
        T on(Shard shard);
    }

    /** Works on every part that has rows, and returns the results in the parts' order. */
    static <T> List<T> map(Partitions partitions, Partitions.Shared<Recipe> recipe, Work<T> work) {
        return partitions.map(site -> site.shards().with(site, recipe.get(), work)).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** Works on a part, which is first packed and brought as far as a recipe says. One without rows gives no result. */
    private <T> List<T> with(Partitions.Site site, Recipe recipe, Work<T> work) {
        Slot slot = slot(site.index());
        synchronized (slot) {
            boolean sound = false;
            try {
                Shard shard = slot.shard;
                if (shard == null) {
                    Model model = site.model();
                    if (model == null) {
                        return List.of();
                    }
                    shard = new Shard(recipe.apply(SpecAccess.of(model)), site, recipe);
                    slot.shard = shard;
                }
                shard.follow(recipe);
                sound = true;
                return List.of(work.on(shard));
            } finally {
                // Blocks that were half converted are of no use.
                if (!sound || slot.closed) {
                    free(slot);
                }
            }
        }
    }

    private synchronized Slot slot(int index) {
        if (slots == null) {
            Map<Integer, Slot> fresh = new HashMap<>();
            // A task may come after the engine has closed this, and then nobody closes it again.
            CLEANER.register(this, () -> free(fresh));
            slots = fresh;
        }
        return slots.computeIfAbsent(index, _ -> new Slot());
    }

    private static void free(Slot slot) {
        if (slot.shard != null) {
            slot.shard.close();
            slot.shard = null;
        }
    }

    @Override
    public synchronized void close() {
        if (slots != null) {
            free(slots);
        }
        slots = null;
    }

    private static void free(Map<Integer, Slot> slots) {
        for (Slot slot : slots.values()) {
            synchronized (slot) {
                slot.closed = true;
                free(slot);
            }
        }
    }
}
