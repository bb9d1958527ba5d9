import socket


def test_a_busy_port_is_a_clear_error(cli):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        result = cli("dashboard", "phone", "--port", port, "--no-open")
    assert result.exit_code == 2
    assert f"port {port} is in use" in result.stderr
