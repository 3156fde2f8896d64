import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** HDFS and YARN on loopback, until killed. Their settings go to the folder that is given. */
public final class MiniHadoop {
  private MiniHadoop() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Configuration settings = new YarnConfiguration();
    for (String key : new String[] {"yarn.resourcemanager", "yarn.nodemanager"}) {
      settings.set(key + ".hostname", "127.0.0.1");
      settings.set(key + ".bind-host", "127.0.0.1");
    }
    settings.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, folder.resolve("hdfs").toString());
    settings.set("yarn.nodemanager.disk-health-checker.enable", "false");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "100");
    MiniDFSCluster hdfs = new MiniDFSCluster.Builder(settings).build();
    hdfs.waitActive();
    MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1);
    yarn.init(settings);
    yarn.start();
    yarn.waitForNodeManagersToConnect(60_000);
    // It names a class that only the minicluster has.
    yarn.getConfig().unset("net.topology.node.switch.mapping.impl");
    try (OutputStream out = Files.newOutputStream(folder.resolve("core-site.xml"))) {
      yarn.getConfig().writeXml(out);
    }
    Files.copy(folder.resolve("core-site.xml"), folder.resolve("yarn-site.xml"));
    System.out.println("Ready at " + hdfs.getURI());
    Thread.currentThread().join();
  }
}
