import java.net.InetSocketAddress;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connect.service.SparkConnectService;
import org.sparkproject.connect.grpc.netty.NettyServerBuilder;

/**
 * Spark's own Connect service, on one address. The SparkConnectServer of Spark 3.5 listens on every
 * interface with no setting to stop it, and runs whatever anyone sends.
 */
class SparkServer {
  public static void main(String[] args) throws Exception {
    SparkSession.builder().getOrCreate();
    NettyServerBuilder.forAddress(new InetSocketAddress(args[0], Integer.parseInt(args[1])))
        .maxInboundMessageSize(128 << 20)
        .addService(new SparkConnectService(false))
        .build()
        .start()
        .awaitTermination();
  }
}
