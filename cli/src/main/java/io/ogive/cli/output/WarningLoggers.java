package io.ogive.cli.output;

import java.text.MessageFormat;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Shows what the libraries log, such as a fallback to slower code, as plain warnings, without java.util.logging. */
public final class WarningLoggers extends System.LoggerFinder {
    private static volatile Console console = new Console(System.out, System.err);

    /** For the service loader. */
    public WarningLoggers() {}

    public static void sendTo(Console target) {
        console = target;
    }

    @Override
    public System.Logger getLogger(String name, Module module) {
        return new WarningLogger(name);
    }

    private record WarningLogger(String name) implements System.Logger {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public boolean isLoggable(Level level) {
            return level == Level.WARNING || level == Level.ERROR;
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable cause) {
            if (isLoggable(level)) {
                console.warn(List.of(cause == null ? message : message + ": " + cause.getMessage()));
            }
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String format, Object... values) {
            if (isLoggable(level)) {
                boolean plain = values == null || values.length == 0;
                console.warn(List.of(plain ? format : new MessageFormat(format, Locale.ROOT).format(values)));
            }
        }
    }
}
