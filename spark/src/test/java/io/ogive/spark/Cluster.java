package io.ogive.spark;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.launcher.JavaModuleOptions;

/** A master and two workers on 127.0.0.1, from Spark's Maven artifacts. They have none of Ogive's classes. */
final class Cluster implements AutoCloseable {
    final String url;

    private final Path home;
    private final List<Process> processes = new ArrayList<>();

    Cluster(Path home) throws IOException, InterruptedException {
        this.home = home;
        Path jars = Files.createDirectories(home.resolve("jars"));
        Files.createFile(home.resolve("RELEASE"));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path jar = Path.of(entry);
            String name = jar.getFileName().toString();
            if (name.endsWith(".jar") && !name.matches("(ogive|openblas|fastdouble|fastcsv).*")) {
                Files.createSymbolicLink(jars.resolve(entry.hashCode() + "-" + name), jar);
            }
        }
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        url = "spark://127.0.0.1:" + port;
        try {
            start(
                    "master",
                    "org.apache.spark.deploy.master.Master",
                    "--host",
                    "127.0.0.1",
                    "--port",
                    "" + port,
                    "--webui-port",
                    "0");
            awaitLine("master", "I have been elected leader");
            for (String worker : List.of("first", "second")) {
                start(
                        worker,
                        "org.apache.spark.deploy.worker.Worker",
                        "--host",
                        "127.0.0.1",
                        "--webui-port",
                        "0",
                        "--cores",
                        "1",
                        "--memory",
                        "1g",
                        "--work-dir",
                        home.resolve(worker).toString(),
                        url);
            }
            awaitLine("first", "Successfully registered");
            awaitLine("second", "Successfully registered");
        } catch (IOException | InterruptedException | RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** Runs one of Spark's main classes, with its output in a log of the given name. */
    Process start(String name, String... words) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                home.resolve("jars") + "/*"));
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        command.addAll(List.of(words));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve(name + ".log").toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        home.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "JAVA_HOME",
                        System.getProperty("java.home")));
        processes.add(builder.start());
        return processes.getLast();
    }

    String log(String name) throws IOException {
        return Files.readString(home.resolve(name + ".log"));
    }

    private void awaitLine(String name, String words) throws IOException, InterruptedException {
        for (int waits = 0; !log(name).contains(words); waits++) {
            if (waits > 600 || !processes.stream().allMatch(Process::isAlive)) {
                throw new IllegalStateException(name + " did not start:\n" + log(name));
            }
            Thread.sleep(200);
        }
    }

    /** The executors of one worker, counted from 1, which are its child processes. */
    List<ProcessHandle> executors(int worker) {
        return processes.get(worker).children().toList();
    }

    @Override
    public void close() {
        for (Process process : processes.reversed()) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
            children.forEach(child -> child.onExit()
                    .completeOnTimeout(child, 2, java.util.concurrent.TimeUnit.SECONDS)
                    .join());
        }
    }
}
